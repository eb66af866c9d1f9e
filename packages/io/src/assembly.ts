// Biological assemblies: REMARK 350 of PDB, and pdbx_struct_assembly_gen with pdbx_struct_oper_list of mmCIF.
import { InputError, LIMITS } from '@solvkit/core';
import type { Lines } from './lines';
import { tooManyAtoms } from './sites';
import type { Structure } from './structure';
import { AXES, parseField, quote, someOf } from './text';

/** Three rows, each of a rotation's three entries and a shift in Å. */
type Operator = readonly number[];

/** Sets of chains, each with the operators that copy it. */
export type Assembly = readonly { readonly chains: readonly string[]; readonly operators: readonly Operator[] }[];

const MOST_OPERATORS = 1e5;
const ENTRY = { ...AXES[0], name: "an entry of the assembly's matrix" };
const listed = (text = '') => text.split(/[,\s]+/).filter(Boolean);

function noAssembly(id: string, known: readonly string[]): InputError {
  const choices = known.length > 0 ? `the file has ${someOf(known, 20)}` : 'the file describes none';
  return new InputError(`there is no assembly ${quote(id)}; ${choices}`);
}

export function pdbAssembly(lines: Lines, id: string): Assembly {
  const parts: { chains: string[]; operators: number[][] }[] = [];
  const known: string[] = [];
  let inside = false;
  while (lines.advance() && !lines.startsWith('ATOM')) {
    if (!lines.startsWith('REMARK 350')) continue;
    const line = lines.text().slice(10, 80);
    const [before, after] = line.split(':');
    if (before.includes('BIOMOLECULE')) {
      known.push(...listed(after));
      inside = listed(after).includes(id);
    } else if (inside && before.includes('APPLY THE FOLLOWING')) parts.push({ chains: listed(after), operators: [] });
    else if (inside && before.includes('AND CHAINS')) parts.at(-1)?.chains.push(...listed(after));
    else if (inside && /^\s*BIOMT[123]/.test(line)) {
      const operators = parts.at(-1)?.operators;
      if (line.includes('BIOMT1')) operators?.push([]);
      const row = line.replace(/BIOMT\d\s*\d+/, '').match(/-?\d+\.\d*/g) ?? [];
      operators?.at(-1)?.push(...row.map((entry) => parseField(ENTRY, entry)));
    }
  }
  if (parts.length === 0)
    throw noAssembly(
      id,
      known.filter((other) => other !== id),
    );
  if (parts.some(({ operators }) => operators.length === 0 || operators.some(({ length }) => length !== 12)))
    throw new InputError(`the BIOMT matrices of assembly ${id} are incomplete`);
  return parts;
}

/** First `inner`, then `outer`. */
function compose(outer: Operator, inner: Operator): Operator {
  return outer.map((entry, at) => {
    const [row, column] = [at - (at % 4), at % 4];
    return [0, 1, 2].reduce((sum, k) => sum + outer[row + k] * inner[4 * k + column], column === 3 ? entry : 0);
  });
}

/** "1,2", "(1-60)" or a product such as "(X0)(1-60)". */
function expand(expression: string, operators: ReadonlyMap<string, Operator>): Operator[] {
  const tooMany = () => new InputError(`the assembly has more operators than the limit of ${MOST_OPERATORS}`);
  const named = (id: string) => {
    const operator = operators.get(id);
    if (!operator) throw new InputError(`the assembly uses the operator ${quote(id)}, which is not listed`);
    return operator;
  };
  const factors = (expression.match(/[^()]+/g) ?? [])
    .filter((factor) => factor.trim())
    .map((factor) =>
      listed(factor).flatMap((item) => {
        const [first, last] = /^(\d+)-(\d+)$/.exec(item)?.slice(1).map(Number) ?? [];
        if (first === undefined) return [named(item)];
        if (last - first >= MOST_OPERATORS) throw tooMany();
        return Array.from({ length: last - first + 1 }, (_, k) => named(String(first + k)));
      }),
    );
  if (factors.length === 0) throw new InputError('the assembly names no operators');
  if (factors.reduce((count, { length }) => count * length, 1) > MOST_OPERATORS) throw tooMany();
  return factors.reduce((outers, inners) => outers.flatMap((outer) => inners.map((inner) => compose(outer, inner))));
}

export function cifAssembly(table: (category: string) => Record<string, string>[], id: string): Assembly {
  const rows = table('pdbx_struct_assembly_gen');
  const own = rows.filter((row) => row.assembly_id === id);
  if (own.length === 0)
    throw noAssembly(
      id,
      rows.map((row) => row.assembly_id),
    );
  const columns = [1, 2, 3].flatMap((i) => [...[1, 2, 3].map((j) => `matrix[${i}][${j}]`), `vector[${i}]`]);
  const operators = new Map(
    table('pdbx_struct_oper_list').map((row) => [row.id, columns.map((column) => parseField(ENTRY, row[column]))]),
  );
  return own.map((row) => ({
    chains: listed(row.asym_id_list),
    operators: expand(row.oper_expression ?? '', operators),
  }));
}

/**
 * For each atom of the assembly, the atom that it copies, its place and its chain. Later copies of A are, ….
 *
 * @param recordChains for each of the model's records, the name by which the assembly knows its chain
 */
export function buildAssembly(structure: Structure, recordChains: readonly string[], assembly: Assembly) {
  const members = assembly.map(({ chains }) => {
    const wanted = new Set(chains);
    const { atoms } = structure.source;
    return atoms.map((_, atom) => atom).filter((atom) => wanted.has(recordChains[atoms[atom]]));
  });
  const count = members.reduce((sum, { length }, part) => sum + length * assembly[part].operators.length, 0);
  if (count > LIMITS.atoms) throw tooManyAtoms();
  if (count === 0) throw new InputError('none of the atoms is in the assembly');
  const [atoms, positions, chains] = [new Int32Array(count), new Float64Array(3 * count), new Array<string>(count)];
  const from = structure.positions;
  /** By chain, the name that each operator's copy has. */
  const copies = new Map<string, Map<string, string>>();
  let next = 0;
  assembly.forEach(({ operators }, part) => {
    for (const operator of operators) {
      const key = operator.join();
      let [chain, copy]: (string | undefined)[] = [];
      for (const atom of members[part]) {
        if (copy === undefined || chain !== structure.labels?.chains[atom]) {
          chain = structure.labels?.chains[atom] ?? '';
          const names = copies.get(chain) ?? new Map<string, string>();
          copy = names.get(key) ?? (names.size === 0 ? chain : `${chain}-${names.size + 1}`);
          copies.set(chain, names.set(key, copy));
        }
        for (let axis = 0; axis < 3; axis++) {
          let sum = operator[4 * axis + 3];
          for (let k = 0; k < 3; k++) sum += operator[4 * axis + k] * from[3 * atom + k];
          positions[3 * next + axis] = sum;
        }
        atoms[next] = atom;
        chains[next++] = copy;
      }
    }
  });
  return { atoms, positions, chains };
}
