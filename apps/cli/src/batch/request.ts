// The flags that decide a batch's results, as its lines record them.
import { createHash } from 'node:crypto';
import { InputError, NotApplicableError, parseProblem, resolveOptions } from '@solvkit/core';
import type { Registry } from '@solvkit/core';
import { loadRadii } from '@solvkit/registry';
import { loadOptions, openRegistry, pluginPath, readBytes } from '../files';
import { fieldsOf } from '../flags';
import type { SolveFlags } from '../flags';

export interface BatchRequest extends SolveFlags {
  readonly method?: string;
  readonly by?: 'structure' | 'residue';
  readonly allModels?: boolean;
  readonly trajectory?: string;
  readonly parts?: number;
}

const PER_ATOM: Record<string, string> = {
  area: 'atomAreas',
  volume: 'atomVolumes',
  excludedArea: 'atomExcludedAreas',
  excludedVolume: 'atomExcludedVolumes',
};

/** What is solved for: by residue, each total's shares too. */
export function quantitiesFor({ quantity, by }: BatchRequest): string[] | undefined {
  if (by !== 'residue') return quantity;
  return [...new Set((quantity ?? ['area']).flatMap((name) => (PER_ATOM[name] ? [name, PER_ATOM[name]] : [name])))];
}

/** Refuses at once what would fail on every input. */
function check(registry: Registry, request: BatchRequest): void {
  const { method, option = {}, by, format, parts, units, points } = request;
  const wanted = (quantitiesFor(request) ?? []).map((name) => registry.quantity(name));
  const names = wanted.map(({ name }) => name).join(', ');
  const able = (method === undefined ? registry.methods : [registry.method(method)]).filter((each) =>
    wanted.every((quantity) => registry.quantitiesOf(each).includes(quantity)),
  );
  if (able.length === 0)
    throw new NotApplicableError(method ? `${method} does not compute ${names}` : `no one method computes ${names}`);
  const taker = able.find(({ options }) => Object.keys(option).every((name) => name in options)) ?? able[0];
  resolveOptions(taker.options, option, taker.id);
  parseProblem({ solute: { kind: 'molecule', atoms: [[0, 0, 0, 1]] }, medium: fieldsOf(request).medium });

  const whole = (request.quantity ?? []).find((name) => !PER_ATOM[name] && registry.quantity(name).per !== 'atom');
  if (by === 'residue' && whole) throw new InputError(`${whole} has no share for each atom, and so none for a residue`);
  if (by !== 'residue' && format === 'csv' && new Set(wanted.map(({ per }) => per)).size > 1)
    throw new InputError(`${names} do not fit one table; ask for them apart, or as JSON Lines`);
  if (parts && method !== 'wos') throw new InputError('only walks can be split into --parts; add --method wos');
  if (parts && units) throw new InputError('--parts gives kcal/mol; leave out --units');
  if (parts && points && format === 'csv') throw new InputError('write the potentials of --parts as JSON Lines');
  if (request.allModels && request.trajectory !== undefined)
    throw new InputError('give --all-models or --trajectory, not both');
}

const digestOf = async (path: string) =>
  createHash('sha256')
    .update(await readBytes(path))
    .digest('hex')
    .slice(0, 16);

export async function requestOf(flags: BatchRequest, format: 'json' | 'csv'): Promise<BatchRequest> {
  const { quantity, method, option, units, points, plugin, by, allModels, trajectory, parts } = flags;
  const { solute, medium } = fieldsOf(flags);
  const named = [points, solute.radiiConfig, plugin, (solute.ligandCharges as string | undefined)?.split(',')];
  const paths = named.flat().filter((path) => typeof path === 'string');
  const digests = await Promise.all(
    paths.map(async (path) => [path, await digestOf(plugin?.includes(path) ? pluginPath(path) : path)]),
  );
  const request: BatchRequest = JSON.parse(
    JSON.stringify({
      ...{ quantity, method, option, units, points, plugin, allModels, trajectory, parts, ...solute, ...medium },
      by: by === 'residue' ? by : undefined,
      format: format === 'csv' ? format : undefined,
      digestOf: digests.length > 0 ? Object.fromEntries(digests) : undefined,
    }),
  );
  check(await openRegistry(request), request);
  await loadRadii(solute, await loadOptions('.', request));
  return request;
}
