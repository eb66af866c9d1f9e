// The page once something has been opened.
import { useErrorBoundary } from 'preact/hooks';
import type { ComponentChildren } from 'preact';
import { FigureKind } from '../results/figure';
import { Conclusions, Heading } from '../results/summary';
import { Values } from '../results/values';
import { compare, input, outcome, outdated, stale, tasks } from '../state/session';
import { Activity, Alert } from './controls';
import { Downloads } from './downloads';
import { LiveFigure } from './live-figure';
import { PicturePanel } from './picture-panel';
import { Plots } from './plots';
import { ResiduePanel } from './residue-panel';
import { SettingsForm } from './settings-form';

/** A panel that cannot be drawn says so, and leaves the rest of the page standing. */
function Guard({ children }: { children: ComponentChildren }) {
  const [error] = useErrorBoundary();
  return error ? <Alert>{`this could not be shown: ${error.message}`}</Alert> : <>{children}</>;
}

function Notices() {
  const { answer, state } = tasks.compare;
  if (!input.value)
    return <p class="notice">This is a saved result. Open {outcome.value?.name} to go on with the same settings.</p>;
  if (state.value !== 'running' && outdated.value) return <p class="notice">The results below are the earlier ones.</p>;
  if (!stale.value || !answer.value) return null;
  return (
    <p class="notice">
      The settings have changed since these results.
      <button type="button" onClick={() => void compare()}>
        Compare again
      </button>
    </p>
  );
}

export function Workspace() {
  const shown = outcome.value;
  return (
    <div class="workspace">
      <a
        class="skip"
        href="#results"
        onClick={(event) => (event.preventDefault(), document.getElementById('results')?.focus())}
      >
        Skip to the results
      </a>
      <SettingsForm />
      <main id="results" tabIndex={-1} aria-busy={tasks.compare.state.value === 'running'}>
        {shown ? (
          <Heading outcome={shown} />
        ) : (
          <header class="heading">
            <h1>{input.value?.main.name}</h1>
          </header>
        )}
        <Notices />
        <div class="status">
          {shown && <Conclusions outcome={shown} />}
          <Activity task={tasks.compare} of="the comparison" onRetry={() => void compare()} />
        </div>
        {!shown && tasks.compare.state.value === 'failed' && (
          <p class="aside">Open another file or an example, or change the settings and compare again.</p>
        )}
        {shown && (
          <FigureKind.Provider value={LiveFigure}>
            <div class={input.value ? 'panels' : 'panels saved'} key={shown.name}>
              <div class="card values-card">
                <Guard>
                  <Values outcome={shown} />
                </Guard>
              </div>
              {input.value && (
                <div class="card picture-card">
                  <Guard>
                    <PicturePanel />
                    <ResiduePanel />
                  </Guard>
                </div>
              )}
              <div class="card wide">
                <Guard>
                  <Plots outcome={shown} />
                </Guard>
              </div>
              <Downloads outcome={shown} />
            </div>
          </FigureKind.Provider>
        )}
      </main>
    </div>
  );
}
