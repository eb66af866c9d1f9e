import type { ReadOptions, Structure } from '@solvkit/io';

/** Settings as plain JSON. */
export type Request = Readonly<Record<string, unknown>>;

export interface BatchJob {
  /** Files, folders, globs, tar archives, and lists of these: `@FILE`, a `.txt` or `.list` file, or `-`. */
  readonly inputs: readonly string[];
  /** Globs for the names that are taken from folders and archives. If unset, every structure is. */
  readonly include?: readonly string[];
  /** A line for each frame of this trajectory of the one input, or else for each model of every input. */
  readonly frames?: { readonly trajectory?: string; readonly options?: ReadOptions };
  /** A line for each of this many parts of every input. */
  readonly parts?: number;
  /** The JSON Lines file that is added to. */
  readonly output: string;
  /** The path of a module that calls `serveBatch`. */
  readonly worker: string;
  /** All that decides a result besides its input. Workers get it, each line records it, and it may not change. */
  readonly request: Request;
}

/** What tells one line from another. */
export interface LineKey {
  /** A path, or for a member of an archive the archive's path, a slash and its name. */
  readonly input: string;
  readonly frame?: number;
  /** From 1. */
  readonly part?: number;
}

export interface BatchLine extends LineKey, Readonly<Record<string, unknown>> {
  /** Its place among the inputs, from 0. */
  readonly index: number;
  readonly error?: string;
  readonly shortfall?: string;
  readonly request: Request;
}

/** A structure that can be sent to a process: `whole` is data, not a function. */
export type SentStructure = Omit<Structure, 'whole'> & { readonly whole?: SentStructure };

/** Where an input is, or what it holds if only a pass through its file could give that. */
export type Source =
  | { readonly kind: 'file' }
  | { readonly kind: 'member'; readonly archive: string; readonly start: number; readonly size: number }
  | { readonly kind: 'bytes'; readonly bytes: Uint8Array }
  | { readonly kind: 'model'; readonly structure: SentStructure }
  | { readonly kind: 'frame'; readonly positions: Float64Array }
  | { readonly kind: 'fault'; readonly error: string };

export interface Task extends LineKey {
  readonly index: number;
  /** The file that was found: the input itself, or its archive. */
  readonly file: string;
  /** The bytes of the inputs that it stands for, by which progress is measured. */
  readonly weight: number;
  readonly source: Source;
}

export interface BatchCounts {
  /** Lines in the output, and how many of them an earlier run wrote. */
  readonly lines: number;
  readonly earlier: number;
  /** Lines with an `error`, and lines with a `shortfall`. */
  readonly failed: number;
  readonly short: number;
  /** The first few of both. */
  readonly faults: readonly (LineKey & { readonly message: string })[];
}

export interface BatchProgress extends BatchCounts {
  /** Of the inputs' bytes. */
  readonly fraction: number;
  readonly perSecond: number;
  readonly secondsLeft?: number;
}

export interface BatchSummary extends BatchCounts {
  /** Files in folders and archives that were not taken. */
  readonly passedOver: number;
  /** Inputs that were named again, and got no second line. */
  readonly repeated: number;
}
