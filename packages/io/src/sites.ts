import { InputError, LIMITS } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';

/** Bits of `AtomRecords.flags`: a HETATM record; and one that the file says is part of a polymer all the same. */
export const [HETATM, MODIFIED] = [1, 2];

/** Every atom record of one model, as columns, before any choice among them is made. */
export interface AtomRecords {
  /** As the file numbers it, or else counted from 1. */
  readonly model: number;
  readonly positions: Float64Array;
  readonly labels?: AtomLabels;
  readonly radii?: Float64Array;
  readonly charges?: Float64Array;
  /** The first bit is set for a HETATM record. */
  readonly flags: Uint8Array;
  /** Alternate location labels, if any atom has one. */
  readonly locations?: readonly string[];
  /** NaN where the file gives none. */
  readonly occupancies?: Float64Array;
  /** PDB only: where each record starts in the unpacked text. */
  readonly offsets?: Int32Array;
  /** mmCIF only: each atom's `label_asym_id`, by which assemblies name chains. */
  readonly subchains?: readonly string[];
  readonly guessedElements?: boolean;
  /** Other models were passed over. */
  readonly moreModels?: boolean;
}

/** Gives the next model each time that it is called. */
export type ModelReader = () => AtomRecords | undefined;

export const tooManyAtoms = (): InputError =>
  new InputError(`there are more atoms than the limit of ${LIMITS.atoms.toLocaleString('en')}`);

function longer<Column extends Float64Array | Int32Array | Uint8Array>(column: Column, length: number): Column {
  const grown = new (column.constructor as new (length: number) => Column)(length);
  grown.set(column);
  return grown;
}

/** Columns that grow as a reader fills them. */
export class Sites {
  count = 0;
  positions = new Float64Array(0);
  radii = new Float64Array(0);
  charges = new Float64Array(0);
  occupancies = new Float64Array(0);
  residueNumbers = new Int32Array(0);
  offsets = new Int32Array(0);
  flags = new Uint8Array(0);
  readonly names: string[] = [];
  readonly elements: string[] = [];
  readonly residueNames: string[] = [];
  readonly insertionCodes: string[] = [];
  readonly chains: string[] = [];
  guessedElements = false;
  readonly #locations = new Map<number, string>();

  /** @param extras the columns that the format has beside positions and labels */
  constructor(readonly extras: readonly ('radii' | 'charges' | 'occupancies' | 'offsets')[] = []) {}

  /** Makes room for one more atom, and gives its index. */
  add(): number {
    if (this.count === this.flags.length) {
      if (this.count === LIMITS.atoms) throw tooManyAtoms();
      const length = Math.min(LIMITS.atoms, Math.max(1024, 2 * this.count));
      this.positions = longer(this.positions, 3 * length);
      this.flags = longer(this.flags, length);
      this.residueNumbers = longer(this.residueNumbers, length);
      for (const extra of this.extras) Object.assign(this, { [extra]: longer(this[extra], length) });
    }
    return this.count++;
  }

  /** Says who the latest atom is. */
  label(
    name: string,
    element: string,
    residueName: string,
    chain: string,
    number: number,
    insertionCode: string,
  ): void {
    this.names.push(name);
    this.elements.push(element);
    this.residueNames.push(residueName);
    this.chains.push(chain);
    this.insertionCodes.push(insertionCode);
    this.residueNumbers[this.count - 1] = number;
  }

  locate(atom: number, location: string): void {
    if (location !== '') this.#locations.set(atom, location);
  }

  /** Nothing, if there are no atoms. */
  finish(model: number): AtomRecords | undefined {
    const { count, names, elements, residueNames, insertionCodes, chains, guessedElements } = this;
    if (count === 0) return undefined;
    const residueNumbers = this.residueNumbers.subarray(0, count);
    const locations = this.#locations.size > 0 ? new Array<string>(count).fill('') : undefined;
    if (locations) for (const [atom, location] of this.#locations) locations[atom] = location;
    return {
      model,
      positions: this.positions.slice(0, 3 * count),
      flags: this.flags.subarray(0, count),
      ...Object.fromEntries(this.extras.map((extra) => [extra, this[extra].slice(0, count)])),
      ...(names.length > 0 && { labels: { names, elements, residueNames, residueNumbers, insertionCodes, chains } }),
      locations,
      guessedElements,
    };
  }
}
