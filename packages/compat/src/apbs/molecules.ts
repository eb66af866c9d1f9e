import { checkAtoms, InputError } from '@solvkit/core';
import type { Balls, PointCharges } from '@solvkit/core';
import { readStructure } from '@solvkit/io';
import type { Deck } from './deck';
import { brief } from './tokens';

export type Atoms = Balls & PointCharges;

/** Fetches a file by the name that the deck gives it. */
export type FileReader = (path: string) => Promise<Uint8Array | string>;

type Parameters = ReadonlyMap<string, readonly number[]>;

const linesOf = (content: Uint8Array | string) =>
  (typeof content === 'string' ? content : new TextDecoder().decode(content))
    .split(/\r\n|\r|\n/)
    .map((line) => line.replace(/#.*/, '').trim());

/** Rows of residue, atom, charge, radius and well depth. */
function parseParameters(content: Uint8Array | string, name: string): Parameters {
  const table = new Map<string, number[]>();
  for (const [index, line] of linesOf(content).entries()) {
    if (!line) continue;
    const [residue, atom, ...rest] = line.toUpperCase().split(/\s+/);
    const numbers = rest.slice(0, 2).map(Number);
    if (numbers.length < 2 || !numbers.every(Number.isFinite) || numbers[1] < 0)
      throw new InputError(`${name}, line ${index + 1}: a row needs a residue, an atom, a charge and a radius`);
    table.set(`${atom} of ${residue}`, numbers);
  }
  return table;
}

/** APBS reads a PDB file by its words and not its columns, and takes every atom in it. */
function parameterise(content: Uint8Array | string, name: string, table: Parameters): Atoms {
  const rows = linesOf(content).flatMap((line, index) => {
    if (!/^(ATOM|HETATM)/.test(line)) return [];
    const place = `${name}, line ${index + 1}`;
    const [, atom, residue] = line
      .replace(/^(ATOM|HETATM)\s*/, '')
      .toUpperCase()
      .split(/\s+/, 3);
    const position =
      line
        .match(/-?\d+\.\d+/g)
        ?.slice(0, 3)
        .map(Number) ?? [];
    if (position.length < 3) throw new InputError(`${place}: an atom needs three coordinates`);
    const known = table.get(`${atom} of ${residue}`);
    if (!known) throw new InputError(`${place}: the parameter file has no ${brief(`${atom} of ${residue}`)}`);
    return [{ position, charge: known[0], radius: known[1] }];
  });
  if (rows.length === 0) throw new InputError(`${name} has no atoms`);
  return {
    positions: Float64Array.from(rows.flatMap(({ position }) => position)),
    radii: Float64Array.from(rows, ({ radius }) => radius),
    charges: Float64Array.from(rows, ({ charge }) => charge),
  };
}

async function readMolecule({ format, path }: Deck['molecules'][number], readFile: FileReader, table?: Parameters) {
  if (format === 'pqr') {
    const { positions, radii, charges } = await readStructure(await readFile(path), path);
    if (radii && charges) return { positions, radii, charges };
    throw new InputError(`${path} is not a PQR file: it lacks charges or radii`);
  }
  if (format === 'pdb' && table) return parameterise(await readFile(path), path, table);
  throw new InputError(`${path} must be read as pqr, or as pdb with a "parm flat" file`);
}

export async function readMolecules({ molecules, parameters }: Deck, readFile: FileReader): Promise<Atoms[]> {
  const table = parameters === undefined ? undefined : parseParameters(await readFile(parameters), parameters);
  const all = [];
  for (const molecule of molecules) all.push(await readMolecule(molecule, readFile, table));
  all.forEach(checkAtoms);
  return all;
}
