import type { Context, Progress } from '@solvkit/core';
import { withUncertainty } from './numbers';
import { complain, EXIT } from './terminal';

/** Milliseconds before the first report and between reports: a terminal's line is rewritten, a log's are added. */
const PACE = { terminal: { first: 400, next: 100 }, log: { first: 3000, next: 5000 } };

/** Runs `work` with progress on standard error once it proves long, and a clean end on Ctrl-C. */
export async function watch<Outcome>(threads: number, work: (context: Context) => Promise<Outcome>): Promise<Outcome> {
  const { stderr } = process;
  const pace = stderr.isTTY ? PACE.terminal : PACE.log;
  const start = performance.now();
  let [due, drawn] = [start + pace.first, false];
  const estimates = new Map<string | undefined, string>();

  const clear = () => {
    if (drawn) stderr.write('\r\x1b[K');
  };
  const onProgress = ({ method, stage, fraction }: Progress) => {
    const now = performance.now();
    if (now < due) return;
    due = now + pace.next;
    const line = `${method}: ${stage}, ${Math.floor(100 * fraction)}% (${Math.round((now - start) / 1000)} s)${estimates.get(method) ?? ''}`;
    drawn = stderr.isTTY;
    stderr.write(drawn ? `\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`);
  };
  const controller = new AbortController();
  const interrupt = () => {
    controller.abort();
    clear();
    complain('interrupted');
    process.exit(EXIT.interrupted);
  };

  process.once('SIGINT', interrupt);
  try {
    return await work({
      signal: controller.signal,
      threads,
      onProgress,
      onEstimate({ method, value, uncertainty }) {
        if (typeof value === 'number' && typeof uncertainty === 'number')
          estimates.set(method, `; so far ${withUncertainty(value, uncertainty)}`);
      },
    });
  } finally {
    process.off('SIGINT', interrupt);
    clear();
  }
}
