import { render } from 'preact';
import { App } from './components/app';
import { startSession } from './state/session';
import './styles/base.css';
import './styles/results.css';
import './styles/controls.css';
import './styles/page.css';

startSession();
render(<App />, document.body);
