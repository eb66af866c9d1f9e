// Monte Carlo with minimisation (Li & Scheraga 1987), as Mumenthaler & Braun (1995) and Fraczkiewicz & Braun (1998) ran it.
import { drive, GAS_CONSTANT, InputError } from '@solvkit/core';
import type { Context, Steps } from '@solvkit/core';
import { Random } from '@solvkit/numerics';
import type { Terms } from '../mechanics/force-field';
import type { NamedAtoms } from '../mechanics/topology';
import { damaged, fieldsOf, listOf, numbersOf, openCheckpoint } from '../stored';
import { chooseTorsions } from './choose';
import { distinct } from './conformations';
import type { Conformation } from './conformations';
import { totalOf } from './energy';
import type { EnergySettings, TorsionEnergy } from './energy';
import { relax, setUp, takeOptions } from './minimize';
import type { MinimizeOptions } from './minimize';
import type { MinimizerSettings } from './minimizers';
import { SEARCH_OPTIONS } from './options';
import { adapt, parseStages } from './schedule';
import type { SearchSettings, Stage, Thermometer } from './schedule';
import { superpose } from './superpose';

export interface FoldOptions extends MinimizeOptions, Partial<SearchSettings> {
  /** What the rmsd is measured from; the start if unset. Its residues must pair off with the peptide's. */
  readonly reference?: NamedAtoms;
}

/** One run so far. It is plain data, for another thread or a file, and all that the run's future depends on. */
export interface FoldRun extends Thermometer {
  readonly run: number;
  /** Moves tried, and accepted. */
  readonly step: number;
  readonly accepted: number;
  readonly current: Conformation;
  /** The lowest distinct conformations accepted, and as many of them as have been minimised at the end. */
  readonly kept: readonly Conformation[];
  readonly refined: readonly Conformation[];
}

/** Of the backbone from the reference, in Å: all of it, and that of the restrained helices, if there are any. */
interface Deviation {
  readonly rmsd: number;
  readonly helixRmsd?: number;
}

export interface FoldResult {
  /** The distinct minima of all runs, lowest first, superposed on the reference. */
  readonly minima: readonly (Deviation & { run: number; energy: number; terms: Terms; positions: Float64Array })[];
  /** Where each run started, and how many of its moves it accepted. */
  readonly runs: readonly (Deviation & { run: number; accepted: number })[];
  readonly steps: number;
  readonly settings: Folding['settings'];
  readonly warnings: readonly string[];
}

const FORMAT = 'solvkit-fold';

/** A search, one move at a time, for callers that spread its runs over threads or save it. `fold` does the whole. */
export class Folding {
  readonly settings: EnergySettings & MinimizerSettings & SearchSettings;
  readonly #atoms: NamedAtoms;
  readonly #reference: NamedAtoms;
  readonly #energy: TorsionEnergy;
  readonly #stages: readonly Stage[];
  readonly #steps: number;
  /** The variables that moves change. */
  readonly #moving: readonly number[];
  /** It tells this structure and force field from others. */
  readonly #startEnergy: number;

  constructor(atoms: NamedAtoms, { reference = atoms, ...options }: FoldOptions = {}) {
    const [search, rest] = takeOptions(SEARCH_OPTIONS, options, 'fold');
    this.#stages = parseStages(search.stages);
    this.#steps = this.#stages[this.#stages.length - 1].end;
    const [energy, minimizer] = setUp(atoms, rest);
    this.settings = { ...energy.settings, ...minimizer, ...search };
    const free = energy.variables.filter((variable) => variable !== undefined);
    const moving = chooseTorsions(search.variable ?? 'backbone', free, atoms.labels, 'variable');
    this.#moving = moving
      .map((torsion) => energy.variables.indexOf(torsion))
      .filter((variable) => search.variable !== undefined || !energy.isRestrained(variable));
    if (this.#moving.length === 0)
      throw new InputError('every phi and psi is restrained; say which torsions are variable');
    superpose(atoms, reference);
    this.#atoms = atoms;
    this.#reference = reference;
    this.#energy = energy;
    this.#startEnergy = totalOf(energy.evaluate(energy.start));
  }

  /** From 0 to 1, which it reaches when the run is over. */
  progress(state?: FoldRun): number {
    return state ? (state.step + state.refined.length) / (this.#steps + state.kept.length) : 0;
  }

  /** Starts a run, counted from 0; or makes its next move; or minimises the next of the conformations that it kept. */
  *advance(run: number, state?: FoldRun): Steps<FoldRun> {
    const { settings } = this;
    if (!state) {
      const current = yield* this.#relax(this.#startOf(run), this.#stages[0].surfaceWeight);
      const thermometer = { temperature: settings.temperature, lowest: current.energy, waited: 0 };
      return { run, step: 0, accepted: 0, ...thermometer, current, kept: [current], refined: [] };
    }
    const { step, kept, refined } = state;
    if (this.progress(state) === 1) return state;
    if (step === this.#steps) {
      const minimum = yield* this.#relax(kept[refined.length].values, settings.surfaceWeight, settings.iterations);
      return { ...state, refined: [...refined, minimum] };
    }
    const stage = this.#stages.find(({ end }) => step < end) as Stage;
    const before = this.#stages.find(({ end }) => step === end);
    if (!before || before.surfaceWeight === stage.surfaceWeight) return yield* this.#move(state, stage);
    // Energies under another weight cannot be compared, so the record starts again.
    const current = yield* this.#relax(state.current.values, stage.surfaceWeight);
    return yield* this.#move({ ...state, current, lowest: current.energy, waited: 0, kept: [current] }, stage);
  }

  /** The outcome of finished runs. */
  rank(runs: readonly FoldRun[]): FoldResult {
    const energy = this.#energy;
    energy.surfaceWeight = this.settings.surfaceWeight;
    const found = runs.flatMap(({ run, refined }) => refined.map((minimum) => ({ ...minimum, run })));
    return {
      minima: distinct(found, energy.variables).map(({ values, ...minimum }) => ({
        ...minimum,
        terms: energy.evaluate(values),
        ...this.#fit(values),
      })),
      runs: runs.map(({ run, accepted }) => {
        const { positions, ...deviation } = this.#fit(this.#startOf(run));
        return { run, accepted, ...deviation };
      }),
      steps: this.#steps,
      settings: this.settings,
      warnings: energy.warnings,
    };
  }

  /** The runs that have begun, as plain data that JSON carries without loss. */
  checkpoint(runs: readonly FoldRun[]): object {
    return { format: FORMAT, formatVersion: 1, settings: this.settings, startEnergy: this.#startEnergy, runs };
  }

  /** The runs in a checkpoint. It must be of this same search, though there may be more runs now. */
  restore(checkpoint: unknown): FoldRun[] {
    const fields = openCheckpoint(checkpoint, FORMAT);
    const [stored, own] = [fieldsOf(fields.settings, 'settings'), fieldsOf(this.settings, 'settings')];
    const changed = Object.keys({ ...stored, ...own }).find((name) =>
      name === 'runs' ? !(Number(stored.runs) <= this.settings.runs) : stored[name] !== own[name],
    );
    if (changed)
      throw new InputError(
        `the checkpoint is of another search: its ${changed} is ${stored[changed] ?? 'unset'}, not ${own[changed] ?? 'unset'}`,
      );
    if (!(Math.abs(Number(fields.startEnergy) - this.#startEnergy) <= 1e-9 * (1 + Math.abs(this.#startEnergy))))
      throw new InputError('the checkpoint is of another structure or force field');
    const conformation = (data: unknown) => {
      const { values, energy } = fieldsOf(data, 'a conformation');
      return {
        values: numbersOf(values, 'a conformation', this.#energy.start.length),
        energy: numbersOf([energy], 'an energy')[0],
      };
    };
    return listOf(fields.runs, 'runs').map((data) => {
      const state = fieldsOf(data, 'a run');
      const names = ['run', 'step', 'accepted', 'waited', 'temperature', 'lowest'];
      const [run, step, accepted, waited, temperature, lowest] = numbersOf(
        names.map((name) => state[name]),
        'a run',
      );
      const [kept, refined] = [
        listOf(state.kept, 'kept').map(conformation),
        listOf(state.refined, 'refined').map(conformation),
      ];
      const counts = [run, step, accepted, waited].every((count) => Number.isInteger(count) && count >= 0);
      const lists = kept.length > 0 && refined.length <= (step === this.#steps ? kept.length : 0);
      if (!(counts && lists && run < this.settings.runs && step <= this.#steps && temperature >= 0))
        throw damaged('a run');
      return { run, step, accepted, temperature, lowest, waited, current: conformation(state.current), kept, refined };
    });
  }

  /** Each step of each run has a generator of its own, so there is no state of one to carry. */
  #random(run: number, step: number): Random {
    const mix = (seed: number, count: number) => (Math.floor(new Random(seed).uniform(0, 2 ** 32)) + count) >>> 0;
    return new Random(mix(mix(this.settings.seed, run), step));
  }

  #startOf(run: number): Float64Array {
    const [values, random] = [this.#energy.start.slice(), this.#random(run, 0)];
    if (this.settings.open) for (const variable of this.#moving) values[variable] = random.uniform(-Math.PI, Math.PI);
    return values;
  }

  *#relax(
    start: ArrayLike<number>,
    surfaceWeight: number,
    iterations = this.settings.stepIterations,
  ): Steps<Conformation> {
    this.#energy.surfaceWeight = surfaceWeight;
    const { x, value } = yield* relax(this.#energy, start, { ...this.settings, iterations });
    // Adding zero turns −0, which JSON would lose, into 0.
    return { values: Array.from(x, (angle) => angle + 0), energy: value };
  }

  *#move(state: FoldRun, stage: Stage): Steps<FoldRun> {
    const { run, step, current, temperature } = state;
    const random = this.#random(run, step + 1);
    const variable = this.#moving[Math.floor(random.uniform(0, this.#moving.length))];
    const range = /^(chi|rotor)/.test(this.#energy.variables[variable]?.kind ?? '') ? stage.side : stage.backbone;
    const moved = current.values.with(variable, current.values[variable] + random.uniform(-range, range));
    const trial = yield* this.#relax(moved, stage.surfaceWeight);
    const next = { ...state, step: step + 1, ...adapt(state, trial.energy, this.settings) };
    if (trial.energy - current.energy > -GAS_CONSTANT * temperature * Math.log(1 - random.uniform())) return next;
    const kept = distinct([...state.kept, trial], this.#energy.variables).slice(0, this.settings.minima);
    return { ...next, accepted: state.accepted + 1, current: trial, kept };
  }

  #fit(values: ArrayLike<number>): Deviation & { positions: Float64Array } {
    const { helices } = this.settings;
    const atoms = { positions: this.#energy.positions(values), labels: this.#atoms.labels };
    return {
      ...superpose(atoms, this.#reference),
      ...(helices !== undefined && { helixRmsd: superpose(atoms, this.#reference, helices).rmsd }),
    };
  }
}

/** Searches for a peptide's lowest minima, one run after another. */
export async function fold(atoms: NamedAtoms, options: FoldOptions = {}, context: Context = {}): Promise<FoldResult> {
  const folding = new Folding(atoms, options);
  const runs: FoldRun[] = [];
  for (let run = 0; run < folding.settings.runs; run++) {
    while (folding.progress(runs[run]) < 1) {
      const fraction = (run + folding.progress(runs[run])) / folding.settings.runs;
      const onProgress = () => context.onProgress?.({ stage: 'searching', fraction });
      runs[run] = await drive(folding.advance(run, runs[run]), { signal: context.signal, onProgress });
    }
  }
  return folding.rank(runs);
}
