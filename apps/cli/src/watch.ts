import type { Context, Progress } from '@solvkit/core';
import { withUncertainty } from './numbers';
import { complain, EXIT } from './terminal';

/** Milliseconds before the first report and between reports: a terminal's line is rewritten, a log's are added. */
const PACE = { terminal: { first: 400, next: 100 }, log: { first: 3000, next: 5000 } };

/** A line on standard error, once the work proves long. */
export class StatusLine {
  readonly #pace = process.stderr.isTTY ? PACE.terminal : PACE.log;
  #due = performance.now() + this.#pace.first;
  #drawn = false;

  show(text: () => string): void {
    const [{ stderr }, now] = [process, performance.now()];
    if (now < this.#due) return;
    [this.#due, this.#drawn] = [now + this.#pace.next, stderr.isTTY];
    stderr.write(this.#drawn ? `\r${text().slice(0, (stderr.columns || 80) - 1)}\x1b[K` : `${text()}\n`);
  }

  clear(): void {
    if (this.#drawn) process.stderr.write('\r\x1b[K');
    this.#drawn = false;
  }
}

/** Runs `work` with progress on standard error, and a clean end on Ctrl-C. */
export async function watch<Outcome>(threads: number, work: (context: Context) => Promise<Outcome>): Promise<Outcome> {
  const [status, start] = [new StatusLine(), performance.now()];
  const estimates = new Map<string | undefined, string>();
  const onProgress = ({ method, stage, fraction }: Progress) =>
    status.show(() => {
      const seconds = Math.round((performance.now() - start) / 1000);
      return `${method}: ${stage}, ${Math.floor(100 * fraction)}% (${seconds} s)${estimates.get(method) ?? ''}`;
    });
  const controller = new AbortController();
  const interrupt = () => {
    controller.abort();
    status.clear();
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
    status.clear();
  }
}
