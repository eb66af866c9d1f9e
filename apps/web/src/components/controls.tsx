// Small parts that many panels use.
import type { ComponentChildren } from 'preact';
import { useRef } from 'preact/hooks';
import type { Task } from '../engine/task';
import type { Jobs } from '../engine/worker';

/** A message in the place that it is about. It may start with a file's name, so its case is left as it is. */
export function Alert({ children }: { children?: string }) {
  return children ? (
    <p class="alert" role="alert">
      {children}
    </p>
  ) : null;
}

interface FileButtonProps {
  readonly onFiles: (files: File[]) => void;
  readonly primary?: boolean;
  readonly children: string;
}

export function FileButton({ onFiles, primary, children }: FileButtonProps) {
  const chooser = useRef<HTMLInputElement>(null);
  const take = (element: HTMLInputElement) => {
    onFiles([...(element.files ?? [])]);
    element.value = ''; // so that the same file can be chosen again
  };
  return (
    <>
      <button type="button" class={primary ? 'primary' : undefined} onClick={() => chooser.current?.click()}>
        {children}
      </button>
      <input ref={chooser} type="file" multiple hidden onChange={(event) => take(event.currentTarget)} />
    </>
  );
}

interface ActivityProps {
  readonly task: Pick<Task<keyof Jobs>, 'state' | 'status' | 'error' | 'cancel'>;
  /** What the task makes, for a screen reader: "the comparison". */
  readonly of: string;
  readonly onRetry?: () => void;
}

/** A task's progress and its cancel button while it runs, and afterwards what went wrong, if anything did. */
export function Activity({ task, of, onRetry }: ActivityProps) {
  const [state, status] = [task.state.value, task.status.value];
  if (state === 'failed') return <Alert>{task.error.value}</Alert>;
  if (state !== 'running' && state !== 'cancelled') return null;
  const words = status ? [status.method, status.stage].filter(Boolean).join(': ') : 'working';
  // One button serves both states, so that the keyboard's focus stays on it.
  const [verb, act] = state === 'running' ? ['Cancel', () => task.cancel()] : ['Start again', onRetry];
  return (
    <div class="activity">
      {state === 'running' && <progress aria-label={`Progress of ${of}`} value={status?.fraction || undefined} />}
      <span class="aside" role={state === 'running' ? undefined : 'status'}>
        {state === 'running' ? `${words}${status?.estimate ? `; so far ${status.estimate}` : ''}` : 'Cancelled.'}
      </span>
      {act && (
        <button type="button" aria-label={`${verb}: ${of}`} onClick={act}>
          {verb}
        </button>
      )}
    </div>
  );
}

interface ChoiceProps {
  readonly label: ComponentChildren;
  readonly value: string;
  /** Values, or pairs of a value and its text. */
  readonly choices: readonly (string | readonly [string, string])[];
  readonly disabled?: boolean;
  readonly onChange: (value: string) => void;
}

export function Choice({ label, value, choices, disabled, onChange }: ChoiceProps) {
  return (
    <label class="choice">
      <span>{label}</span>
      <select value={value} disabled={disabled} onChange={(event) => onChange(event.currentTarget.value)}>
        {choices
          .map((choice) => (typeof choice === 'string' ? [choice, choice] : choice))
          .map(([own, text]) => (
            <option key={own} value={own}>
              {text}
            </option>
          ))}
      </select>
    </label>
  );
}
