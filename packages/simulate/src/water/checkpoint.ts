import type { AtomLabels } from '@solvkit/core';
import { damaged, fieldsOf, listOf, numbersOf, openCheckpoint } from '../stored';
import type { DynamicsSettings } from './options';
import { settleDynamics } from './settings';
import { checkSolute } from './solute';
import type { RigidSolute } from './solute';

const FORMAT = 'solvkit-dynamics';

/** All that a run's future depends on. */
export interface State {
  readonly settings: DynamicsSettings;
  /** As it was at the start. */
  readonly solute?: RigidSolute;
  /** Negative during equilibration. */
  step: number;
  /** The thermostat's, in ps⁻¹. */
  friction: number;
  readonly positions: Float64Array;
  readonly velocities: Float64Array;
}

/** Plain data, which JSON carries without loss. */
export interface DynamicsCheckpoint extends Readonly<Record<string, unknown>> {
  readonly format: typeof FORMAT;
  readonly formatVersion: 1;
}

export function toCheckpoint(state: State): DynamicsCheckpoint {
  const listed = (_: string, value: unknown) => (ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value);
  const data = (value: unknown) => JSON.parse(JSON.stringify(value, listed));
  // The solute is written as it would be read, so that a resumed run's checkpoints have the same bytes.
  return {
    format: FORMAT,
    formatVersion: 1,
    ...data({ ...state, solute: state.solute && soluteFrom(data(state.solute)) }),
  };
}

function soluteFrom(data: unknown): RigidSolute {
  const fields = fieldsOf(data, 'solute');
  const stored = fieldsOf(fields.labels, 'solute.labels');
  const [positions, charges, masses, sigmas, epsilons] = ['positions', 'charges', 'masses', 'sigmas', 'epsilons'].map(
    (name) => Float64Array.from(numbersOf(fields[name], `solute.${name}`)),
  );
  const [names, elements, residueNames, insertionCodes, chains] = [
    'names',
    'elements',
    'residueNames',
    'insertionCodes',
    'chains',
  ].map((name) => listOf(stored[name], `solute.labels.${name}`).map(String));
  const residueNumbers = Int32Array.from(numbersOf(stored.residueNumbers, 'solute.labels.residueNumbers'));
  const hetero =
    stored.hetero === undefined ? undefined : Uint8Array.from(numbersOf(stored.hetero, 'solute.labels.hetero'));
  const labels: AtomLabels = { names, elements, residueNames, residueNumbers, insertionCodes, chains, hetero };
  const solute = { positions, charges, masses, sigmas, epsilons, labels };
  checkSolute(solute);
  return solute;
}

export function fromCheckpoint(data: unknown): State {
  const fields = openCheckpoint(data, FORMAT);
  const given = fieldsOf(fields.settings, 'settings');
  const settings = settleDynamics(given);
  // A default must not stand in for a setting that was lost.
  const lost = Object.keys(settings).find((name) => given[name] === undefined);
  if (lost) throw damaged(`settings.${lost}`);
  const solute = fields.solute === undefined ? undefined : soluteFrom(fields.solute);
  const positions = Float64Array.from(numbersOf(fields.positions, 'positions'));
  const waters = (positions.length - (solute?.positions.length ?? 0)) / 9;
  if (!(Number.isInteger(waters) && waters >= 2) || positions.some((x) => Math.abs(x) > settings.height))
    throw damaged('positions');
  const velocities = Float64Array.from(numbersOf(fields.velocities, 'velocities', positions.length));
  const [step, friction] = numbersOf([fields.step, fields.friction], 'step or friction');
  if (!Number.isSafeInteger(step)) throw damaged('step');
  return { settings, solute, step, friction, positions, velocities };
}
