// ELEC sections as physical problems, solved by fd. A section's energy is its polar free energy plus the Coulomb energy
// in `pdie`. That leaves out only the grid's self-energy, which cancels from any sum that means something.
import { COULOMB, drive, inChunks, InputError } from '@solvkit/core';
import type { Context, MoleculeSolute, Steps } from '@solvkit/core';
import { solveMaps, solveQuantities } from '@solvkit/fd-poisson';
import type { GridOptions, MapKind } from '@solvkit/fd-poisson';
import { boundsOf } from '@solvkit/geometry';
import type { Box } from '@solvkit/geometry';
import { mapMolecule } from './apbs-scheme';
import { midpoints } from './coefficients';
import type { Elec, MapType } from './elec';
import type { Chain } from './grids';
import type { Atoms } from './molecules';
import { deckMap, hasSalt, mediumOf } from './outcome';
import type { DeckMap, Outcome } from './outcome';

const KINDS: Partial<Record<MapType, MapKind>> = {
  pot: 'potential',
  qdens: 'ion-charge',
  ndens: 'ion-density',
  dielx: 'dielectric',
  diely: 'dielectric',
  dielz: 'dielectric',
};

/** Sums of large energies, as in binding, need a finer grid than one energy does. In Å, and in steps across. */
const SHARED_GRID = { widest: 0.35, steps: 64, nodes: 1.5e7 };

/** Half of each atom's Coulomb energy with the others, in kcal/mol. */
function* coulombEnergies({ positions, charges }: Atoms, elec: Elec): Steps<Float64Array> {
  const energies = new Float64Array(charges.length);
  yield* inChunks('summing over charges', charges.length, 1, (i) => {
    for (let j = 0; j < i && charges[i] !== 0; j++) {
      if (charges[j] === 0) continue;
      let r2 = 0;
      for (let k = 0; k < 3; k++) r2 += (positions[3 * i + k] - positions[3 * j + k]) ** 2;
      if (r2 === 0)
        throw new InputError(`${elec.place}: atoms ${j} and ${i} of mol ${elec.mol} are charges in one place`);
      const half = (COULOMB * charges[i] * charges[j]) / (2 * elec.pdie * Math.sqrt(r2));
      energies[i] += half;
      energies[j] += half;
    }
  });
  return energies;
}

const soluteOf = (atoms: Atoms, { srfm, srad }: Elec): MoleculeSolute => ({
  kind: 'molecule',
  ...atoms,
  probe: srad,
  surface: srfm === 'spl2' || srad === 0 ? 'vdw' : 'ses',
});

const holds = (outer: Box, inner: Box) =>
  outer.min.every((low, k) => low <= inner.min[k] + 1 && outer.max[k] >= inner.max[k] - 1);
const volumeOf = ({ min, max }: Box) => max.reduce((volume, high, k) => volume * (high - min[k]), 1);

export class SolvkitScheme {
  readonly #boxes: readonly Box[];
  readonly #options: GridOptions;
  readonly #context: Context;
  readonly #onMap: (map: DeckMap) => void;
  readonly #warnings: string[];
  /** The coarse and fine sections of a deck are one physical problem, which is solved once. */
  readonly #solved = new Map<string, Outcome>();

  constructor(
    molecules: readonly Atoms[],
    options: GridOptions,
    context: Context,
    onMap: (map: DeckMap) => void,
    warnings: string[],
  ) {
    this.#boxes = molecules.map(boundsOf);
    this.#options = options;
    this.#context = context;
    this.#onMap = onMap;
    this.#warnings = warnings;
  }

  /** A molecule that is part of a larger one shares that one's grid, so that errors cancel from a binding energy. */
  #sharedGrid(mol: number): { cover?: Box; spacing?: number } {
    const own = this.#boxes[mol - 1];
    const kin = this.#boxes.filter((box) => holds(box, own) || holds(own, box));
    if (kin.length < 2) return {};
    const corner = (end: 'min' | 'max', k: number) =>
      Math[end](...this.#boxes.filter((box) => kin.some((near) => holds(near, box))).map((box) => box[end][k]));
    const [min, max] = (['min', 'max'] as const).map(
      (end) => [corner(end, 0), corner(end, 1), corner(end, 2)] as const,
    );
    const size = Math.cbrt(volumeOf({ min, max }));
    const spacing = Math.max(
      Math.min(SHARED_GRID.widest, size / SHARED_GRID.steps),
      size / Math.cbrt(SHARED_GRID.nodes),
    );
    return { cover: { min, max }, spacing };
  }

  async #energy(elec: Elec, atoms: Atoms): Promise<Outcome> {
    const coulomb = await drive(coulombEnergies(atoms, elec), this.#context);
    const energy = coulomb.reduce((sum, part) => sum + part, 0);
    if (elec.pdie === elec.sdie && !hasSalt(elec)) return { energy, uncertainty: 0, atomEnergies: coulomb };
    if (elec.srfm === 'spl2')
      this.#warnings.push('srfm spl2 is taken as the sharp van der Waals surface that it smooths');
    const { cover, spacing } = this.#sharedGrid(elec.mol);
    const problem = { solute: soluteOf(atoms, elec), medium: mediumOf(elec), cover };
    const names = ['polarFreeEnergy' as const, ...(elec.calcenergy === 'comps' ? ['atomEnergies' as const] : [])];
    const { quantities, grid, shortfall } = await solveQuantities(
      problem,
      names,
      { spacing, ...this.#options },
      this.#context,
    );
    if (shortfall) this.#warnings.push(`${elec.place}: refining stopped early, since ${shortfall}`);
    const polar = quantities.atomEnergies?.value as Float64Array | undefined;
    return {
      energy: energy + (quantities.polarFreeEnergy.value as number),
      uncertainty: quantities.polarFreeEnergy.uncertainty as number,
      atomEnergies: polar?.map((own, atom) => own + coulomb[atom]),
      grid: `${grid.shape.join(' x ')} points, ${grid.spacing.toFixed(3)} A apart at the molecule`,
    };
  }

  async #write(elec: Elec, atoms: Atoms, { grids, rank }: Chain): Promise<void> {
    const grid = grids[grids.length - 1];
    for (const write of elec.writes) {
      const kind = KINDS[write.type];
      if (!kind) {
        this.#onMap(deckMap(write, rank, ...(await drive(mapMolecule(write.type, grid, atoms, elec), this.#context))));
        continue;
      }
      const axes = midpoints(grid, ['dielx', 'diely', 'dielz'].indexOf(write.type));
      const problem = { solute: soluteOf(atoms, elec), medium: mediumOf(elec) };
      const [{ values }] = await solveMaps(problem, { kinds: [kind], axes }, this.#options, this.#context);
      this.#onMap(deckMap(write, rank, axes, values));
    }
  }

  async run(elec: Elec, atoms: Atoms, chains: readonly Chain[]): Promise<Outcome> {
    for (const chain of chains) await this.#write(elec, atoms, chain);
    if (elec.calcenergy === 'no' || elec.type === 'mg-dummy') return { energy: 0 };
    if (elec.async !== undefined) this.#warnings.push("async selects the maps, but the energy is the whole molecule's");
    const key = JSON.stringify([elec.mol, mediumOf(elec), elec.srad, elec.srfm === 'spl2', elec.calcenergy]);
    const outcome = this.#solved.get(key) ?? (await this.#energy(elec, atoms));
    this.#solved.set(key, outcome);
    return outcome;
  }
}
