// ELEC sections in APBS's own discretisation, grid error and self-energy included.
import { drive, GAS_CONSTANT, InputError } from '@solvkit/core';
import type { Balls, Context, Steps } from '@solvkit/core';
import { solveBox } from '@solvkit/fd-poisson';
import type { Grid } from '@solvkit/geometry';
import { chargeEnergies, fieldEnergies, ionMoment } from './box-energy';
import type { Solved } from './box-energy';
import {
  inflated,
  ionRadiusOf,
  mapCharges,
  mapIonAccess,
  mapPermittivities,
  midpoints,
  nodeCount,
  sampleProbes,
  sharpAccess,
  splineAccess,
} from './coefficients';
import type { Elec, MapType } from './elec';
import type { Chain } from './grids';
import type { Atoms } from './molecules';
import { deckMap, describeGrid, hasSalt, mediumOf } from './outcome';
import type { DeckMap, Outcome } from './outcome';

const CONDITIONS = { zero: 'zero', sdh: 'multipole', mdh: 'debye-huckel', focus: 'debye-huckel' } as const;

/** The maps that need no solve. */
export function* mapMolecule(type: MapType, grid: Grid, atoms: Atoms, elec: Elec): Steps<[Grid, Float32Array]> {
  if (type === 'kappa') return [grid, yield* mapIonAccess(grid, atoms, elec)];
  if (type === 'sspl') return [grid, yield* splineAccess(grid, atoms, elec.swin)];
  if (type === 'vdw' || type === 'ivdw')
    return [grid, yield* sharpAccess(grid, inflated(atoms, type === 'vdw' ? 0 : ionRadiusOf(elec)))];
  if (type === 'charge') {
    const volume = grid.reduce((product, nodes) => product * (nodes[1] - nodes[0]), 1);
    return [grid, mapCharges(grid, atoms, elec).map((charge) => charge / volume)];
  }
  const probes = yield* sampleProbes(atoms, elec);
  if (type === 'smol') return [grid, yield* sharpAccess(grid, inflated(atoms, elec.srad), probes)];
  const axis = ['dielx', 'diely', 'dielz'].indexOf(type);
  return [midpoints(grid, axis), (yield* mapPermittivities(grid, atoms, elec, probes))[axis]];
}

function mapSolution(type: MapType, { potential, access }: Solved, elec: Elec): Float32Array | undefined {
  if (type === 'pot') return potential.map((value) => value / (GAS_CONSTANT * elec.temp));
  if (type !== 'qdens' && type !== 'ndens') return undefined;
  return potential.map(
    (value, node) => access[node] && access[node] * ionMoment(elec, Number(type === 'qdens'), value),
  );
}

export class ApbsScheme {
  readonly #context: Context;
  readonly #onMap: (map: DeckMap) => void;
  /** The last section's grids, from which the next may focus. */
  #levels: Solved[] = [];

  constructor(context: Context, onMap: (map: DeckMap) => void) {
    this.#context = context;
    this.#onMap = onMap;
  }

  async #solve(grid: Grid, atoms: Atoms, elec: Elec, probes: Balls | undefined): Promise<Solved> {
    if (elec.type === 'mg-dummy') {
      const nothing = new Float32Array(nodeCount(grid));
      return { grid, potential: nothing, access: nothing, permittivities: [] };
    }
    const context = this.#context;
    const permittivities = await drive(mapPermittivities(grid, atoms, elec, probes), context);
    const access = hasSalt(elec)
      ? await drive(mapIonAccess(grid, atoms, elec), context)
      : new Float32Array(nodeCount(grid));
    const boundary = this.#levels.at(-1) ?? { condition: CONDITIONS[elec.bcfl], atoms };
    const problem = {
      grid,
      permittivities,
      access,
      charges: mapCharges(grid, atoms, elec),
      medium: mediumOf(elec),
      boundary,
    };
    return { ...(await solveBox(problem, context)), permittivities, access };
  }

  async #write(finest: Solved, atoms: Atoms, elec: Elec, rank: number | undefined): Promise<void> {
    for (const write of elec.writes) {
      const solved = mapSolution(write.type, finest, elec);
      const [axes, values] = solved
        ? [finest.grid, solved]
        : await drive(mapMolecule(write.type, finest.grid, atoms, elec), this.#context);
      this.#onMap(deckMap(write, rank, axes, values));
    }
  }

  async run(elec: Elec, atoms: Atoms, chains: readonly Chain[]): Promise<Outcome> {
    const sharp = elec.srfm !== 'spl2' && elec.pdie !== elec.sdie;
    const probes = sharp ? await drive(sampleProbes(atoms, elec), this.#context) : undefined;
    const atomEnergies = new Float64Array(atoms.charges.length);
    let [energy, finest] = [0, chains[0].grids[0]];
    for (const { grids, share, rank } of chains) {
      if (elec.bcfl !== 'focus') this.#levels = [];
      for (finest of grids) this.#levels.push(await this.#solve(finest, atoms, elec, probes));
      await this.#write(this.#levels[this.#levels.length - 1], atoms, elec, rank);
      if (elec.calcenergy === 'no' || elec.type === 'mg-dummy') continue;
      const products = chargeEnergies(this.#levels, atoms, elec, share);
      const lost = products.findIndex(Number.isNaN);
      if (lost >= 0)
        throw new InputError(`${elec.place}: atom ${lost} of mol ${elec.mol} is off the grid; make that larger`);
      const total = products.reduce((sum, product) => sum + product, 0);
      energy +=
        elec.equation === 'nonlinear' && hasSalt(elec) ? total - fieldEnergies(this.#levels, elec, share) : total / 2;
      products.forEach((product, atom) => (atomEnergies[atom] += product / 2));
    }
    return { energy, atomEnergies, grid: describeGrid(finest) };
  }
}
