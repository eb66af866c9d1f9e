// What a pool and its workers say to each other.
import type { BatchJob, Task } from '../job';
import type { Outcome } from '../output/journal';

export type WorkerJob = Pick<BatchJob, 'worker' | 'request' | 'frames' | 'parts'>;

export type ToWorker = { readonly job: WorkerJob } | { readonly task: Task } | { readonly granted: true };

export type FromWorker =
  /** It has set itself up, or says why it could not. */
  | { readonly ready: true; readonly error?: string }
  /** It waits until it may take this many bytes. */
  | { readonly reserve: number }
  | { readonly outcome: Outcome; readonly residentBytes: number };

/** The argument with which a pool starts its workers. */
export const WORKER_ROLE = 'serve';
