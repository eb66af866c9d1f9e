// What passes between the page and its workers.
import type { Context, Progress } from '@solvkit/core';
import type { Settings } from '../model/settings';

/** The files that the user gave. A worker reads them itself, so that a large one never holds the page up. */
export interface Input {
  /** Tells one choice of files from the next. */
  readonly id: number;
  readonly main: File;
  /** Those that a problem or a setting names. */
  readonly others: readonly File[];
}

export interface Source {
  readonly input: Input;
  readonly settings: Settings;
}

/** Work that a worker does. It may `publish` its answer so far any number of times. */
export type Job<Request, Answer> = (
  request: Request,
  context: Context,
  publish: (answer: Answer) => void,
) => Promise<Answer>;

export interface Status extends Progress {
  /** The method's latest running estimate, in words. */
  readonly estimate?: string;
}

export type Message<Answer> =
  { readonly status: Status } | { readonly answer: Answer; readonly done: boolean } | { readonly error: string };
