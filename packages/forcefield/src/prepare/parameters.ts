import { elementRadius } from '../elements';
import { AMBER } from './data/amber';
import { CHARMM } from './data/charmm';
import { PARSE } from './data/parse';

export interface Parameters {
  /** In e. */
  readonly charge: number;
  /** In Å. */
  readonly radius: number;
}

/** The end of a chain that a residue forms: N or C, in lower case if it is neutral, or 5 or 3. */
export type End = 'N' | 'n' | 'C' | 'c' | '5' | '3';

const TABLES = { amber: AMBER, charmm: CHARMM, parse: PARSE };

/** The atoms whose radii a ligand's atoms take, by element. A hydrogen's goes by the element that it is bonded to. */
// prettier-ignore
const EXEMPLARS: Record<string, readonly [string, string]> = {
  C: ['PHE', 'CZ'], N: ['ALA', 'N'], O: ['ALA', 'O'], S: ['MET', 'SD'], P: ['A', 'P'],
  HC: ['PHE', 'HZ'], HN: ['ALA', 'H'], HO: ['SER', 'HG'], HS: ['CYS', 'HG'],
};

/** CHARMM27's, from PDB2PQR's data. Its other force fields have no ions. */
const ION_RADII: Record<string, number> = {
  Na: 1.36375,
  K: 1.76375,
  Cs: 2.1,
  Mg: 1.185,
  Ca: 1.367,
  Zn: 1.09,
  Cl: 2.27,
};

export const ionRadius = (element: string): number | undefined => ION_RADII[element] ?? elementRadius(element);

const BACKBONE = /^(N|H[123]?|CA|HA|C|O|[OH]XT)$/;

const rowsOf = (text: string) => text.split(',').map((row) => row.split(' '));

/** One force field's charges and radii. */
export class ForceField {
  readonly name: string;
  readonly #table: Readonly<Record<string, string>>;
  readonly #composed = new Map<string, ReadonlyMap<string, Parameters>>();

  constructor(id: keyof typeof TABLES) {
    this.name = id.toUpperCase();
    this.#table = TABLES[id];
  }

  has(state: string, end?: End): boolean {
    return Object.hasOwn(this.#table, end ? `${end}-${state}` : state);
  }

  /**
   * The atoms of a residue in a protonation state, by name. Where the force field lacks that state at an end of a
   * chain, the end changes its backbone as it would change that of `usual`, the residue's usual state. Then, and for
   * a lone amino acid, the α-carbon takes the few hundredths that make the charge whole.
   */
  atomsOf(state: string, usual: string, ends: readonly End[]): ReadonlyMap<string, Parameters> {
    const key = `${ends.join('')}-${state}`;
    const known = this.#composed.get(key);
    if (known) return known;
    const atoms = new Map<string, Parameters>();
    const total = () => [...atoms.values()].reduce((sum, { charge }) => sum + charge, 0);
    const add = (name: string, gain: number, radius: number) =>
      atoms.set(name, { charge: gain + (atoms.get(name)?.charge ?? 0), radius });
    for (const [name, charge, radius] of rowsOf(this.#table[state])) add(name, Number(charge), Number(radius));
    const whole = Math.round(total()) + Number(ends.includes('N')) - Number(ends.includes('C'));
    // The first end removes atoms that the last one changes, and so goes after it.
    for (const end of ends.toReversed()) {
      const own = this.has(state, end);
      for (const [name, gain, radius] of rowsOf(this.#table[`${end}-${own ? state : usual}`])) {
        if (gain === undefined) atoms.delete(name);
        else if (own || BACKBONE.test(name)) add(name, Number(gain), Number(radius));
      }
    }
    const alpha = atoms.get('CA');
    if (alpha && (ends.length > 1 || ends.some((end) => !this.has(state, end))))
      add('CA', whole - total(), alpha.radius);
    this.#composed.set(key, atoms);
    return atoms;
  }

  /** For an atom that has no template. `bondedTo` is a hydrogen's neighbour's element. */
  radiusOf(element: string, bondedTo = 'C'): number | undefined {
    const exemplar = EXEMPLARS[element === 'H' ? `H${bondedTo}` : element];
    return exemplar ? this.atomsOf(exemplar[0], exemplar[0], []).get(exemplar[1])?.radius : elementRadius(element);
  }
}
