// From the user's files and settings to a problem.
import { atomCount, InputError, NotApplicableError } from '@solvkit/core';
import type { Plan, PreparableProblem, Problem } from '@solvkit/core';
import { readPoints } from '@solvkit/io';
import { createRegistry, loadProblem } from '@solvkit/registry';
import type { Settings } from '../../model/settings';
import type { Source } from '../protocol';

/** A browser ends the whole page when a worker runs out of memory, so what might is refused first. */
const MOST = { fileBytes: 200e6, atoms: 500_000, solverBytes: 4e9 };

const ELSEWHERE = 'the command line can take it';

export const registry = createRegistry();

export async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MOST.fileBytes)
    throw new InputError(`${file.name} is larger than this page's limit of ${MOST.fileBytes / 1e6} MB; ${ELSEWHERE}`);
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch (cause) {
    throw new InputError(`cannot read ${file.name}: it is a folder, or has changed since it was chosen`, { cause });
  }
}

/** A browser is given no folders, so a path is known by its last part. */
export const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

async function load({ input: { main, others }, settings: { solute, medium, points } }: Source) {
  const readFile = async (path: string) => {
    const file = others.find(({ name }) => name === baseName(path));
    if (!file) throw new InputError(`it needs the file ${path}; choose or drop the two together`);
    return bytesOf(file);
  };
  const problem = await loadProblem(await bytesOf(main), {
    name: main.name,
    solute,
    medium,
    points: points === undefined ? undefined : await readPoints(await readFile(points), points),
    readFile,
  });
  const atoms = atomCount(problem.solute);
  if (atoms <= MOST.atoms) return problem;
  const [given, most] = [atoms, MOST.atoms].map((count) => count.toLocaleString('en'));
  throw new InputError(`${main.name} has ${given} atoms, above this page's limit of ${most}; ${ELSEWHERE}`);
}

let last: { key: string; problem: PreparableProblem } | undefined;

/** The same object for the same files and fields, so that a molecule is read and prepared once. */
export async function openProblem(source: Source): Promise<PreparableProblem> {
  const { solute, medium, points } = source.settings;
  const key = JSON.stringify([source.input.id, solute, medium, points]);
  if (last?.key !== key) last = { key, problem: await load(source) };
  return last.problem;
}

/** Why a page cannot hold this plan, as words that follow the method's id. */
export function whyTooLarge({ cost }: Plan): string | undefined {
  if (cost.bytes <= MOST.solverBytes) return undefined;
  return `would need about ${Number((cost.bytes / 1e9).toPrecision(2))} GB, more than a page can have; ${ELSEWHERE}`;
}

/** The options that the user has set for one method. */
export function optionsOf({ options }: Settings, method: string): Record<string, string> {
  const own = Object.entries(options).filter(([key]) => key.startsWith(`${method}.`));
  return Object.fromEntries(own.map(([key, value]) => [key.slice(method.length + 1), value]));
}

/** A plan that a page can hold. */
export function planFor(problem: Problem, method: string, quantity: string, options: Record<string, string>): Plan {
  const plan = registry.plan(problem, { method, quantities: [quantity], options });
  const reason = whyTooLarge(plan);
  if (reason) throw new NotApplicableError(`${method} ${reason}`);
  return plan;
}
