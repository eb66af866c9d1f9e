import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import { EXAMPLES } from '../model/examples';
import { example, fault, openExample, openFiles, started } from '../state/session';
import icon from '../styles/icon.svg';
import { Alert, FileButton } from './controls';
import { Welcome } from './welcome';

function ThemeButton() {
  const dark = useSignal(matchMedia('(prefers-color-scheme: dark)').matches);
  const toggle = () => {
    dark.value = !dark.value;
    document.documentElement.dataset.theme = dark.value ? 'dark' : 'light';
  };
  return (
    <button type="button" class="quiet" aria-pressed={dark.value} onClick={toggle}>
      Dark
    </button>
  );
}

function ExamplePicker() {
  const pick = (id: string) => EXAMPLES.filter((each) => each.id === id).forEach((each) => void openExample(each));
  return (
    <select aria-label="Example" value={example.value?.id ?? ''} onChange={(event) => pick(event.currentTarget.value)}>
      <option value="" disabled>
        Examples
      </option>
      {EXAMPLES.map(({ id, title }) => (
        <option key={id} value={id}>
          {title}
        </option>
      ))}
    </select>
  );
}

/** Whether files are being dragged over the page. Dropping them anywhere opens them. */
function useDrop() {
  const depth = useSignal(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', act: (files: File[]) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        act([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    on('dragenter', () => depth.value++);
    on('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
    on('dragover', () => undefined);
    on('drop', (files) => {
      depth.value = 0;
      openFiles(files);
    });
    return () => listening.abort();
  }, []);
  return depth.value > 0;
}

/** The forms and the plots are fetched after the first view is drawn, while the user looks for a file. */
function useWorkspace() {
  const loaded = useSignal(<p class="aside loading">Loading…</p>);
  useEffect(() => {
    import('./workspace').then(
      ({ Workspace }) => (loaded.value = <Workspace />),
      () => (loaded.value = <Alert>the rest of the page could not be fetched; reload it</Alert>),
    );
  }, []);
  return loaded.value;
}

export function App() {
  const [dragging, workspace] = [useDrop(), useWorkspace()];
  return (
    <>
      <header class="bar">
        <a class="brand" href="./">
          <img src={icon} alt="" width="26" height="26" />
          solvkit
        </a>
        <span class="aside promise">Runs in your browser. No file leaves this machine.</span>
        {started.value && (
          <>
            <FileButton onFiles={openFiles}>Open…</FileButton>
            <ExamplePicker />
          </>
        )}
        <ThemeButton />
      </header>
      <Alert>{fault.value}</Alert>
      {started.value ? workspace : <Welcome />}
      {dragging && <div class="dropping">Drop to open</div>}
    </>
  );
}
