// What benchmarks and validation studies share.
import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { MoleculeSolute, Problem } from '@solvkit/core';
import type { Plot } from '@solvkit/io';
import { loadProblem } from '@solvkit/registry';

export interface Setting {
  /** A structure that the user gave, in place of the study's own. */
  readonly file?: string;
  /** An empty folder, removed afterwards. */
  readonly folder: string;
  /** How many runs a time is the best of. */
  readonly repeats: number;
  /** Draws a figure in the study's section of the docs. */
  plot(name: string, content: Plot): void;
}

export interface Study {
  readonly title: string;
  /** The method, and what a reader of the figures needs to know, in Markdown. */
  readonly about?: string;
  /** Programs or paths, each with the Debian package that holds it. Without them the study is skipped. */
  readonly needs?: Readonly<Record<string, string>>;
  run(setting: Setting): Promise<void>;
}

/** Prints a Markdown table, which reads well in a terminal too. */
export function printTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  const cells = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, k) => Math.max(3, ...cells.map((row) => row[k]?.length ?? 0)));
  const line = (row: readonly string[]) => `| ${widths.map((width, k) => (row[k] ?? '').padEnd(width)).join(' | ')} |`;
  console.log(`\n${[cells[0], widths.map((width) => '-'.repeat(width)), ...cells.slice(1)].map(line).join('\n')}\n`);
}

/** Prints whether a validation's claim holds. If not, the run goes on, and ends with status 1. */
export function claim(holds: boolean, statement: string): void {
  console.log(`- ${holds ? 'Holds' : 'FAILS'}: ${statement}`);
  if (!holds) process.exitCode = 1;
}

/** Prints whether a benchmark's ratio is within its target. */
export function target(what: string, ratio: number, bound: 'at most' | 'at least', limit: number): void {
  const met = bound === 'at most' ? ratio <= limit : ratio >= limit;
  console.log(`- ${met ? 'Met' : 'MISSED'}: ${what}, ${ratio.toFixed(2)}×; the target is ${bound} ${limit}×`);
}

export const percent = (share: number): string => `${(100 * share).toPrecision(Math.abs(share) < 0.995 ? 2 : 3)}%`;

export async function openMolecule(file: string): Promise<MoleculeSolute> {
  const problem: Problem = await loadProblem(await readFile(file), {
    name: file,
    readFile: (path) => readFile(resolve(dirname(file), path)),
  });
  if (problem.solute.kind !== 'molecule') throw new Error(`${file} is not a molecule`);
  return problem.solute;
}
