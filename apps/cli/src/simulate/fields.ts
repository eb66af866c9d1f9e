import type { OptionSpecs, OptionValues } from '@solvkit/core';
import { ION } from '@solvkit/simulate/method';

/** The fields of reading and preparing a file that mean something for a molecule that moves. */
export const MOLECULE_FIELDS = ['model', 'chains', 'select', 'ph', 'states', 'keep', 'omit', 'ligandCharges'];

export const SAVING_FIELDS = {
  saveEvery: { type: 'number', unit: 's', min: 0, max: 1e6, default: 30, help: 'the time between checkpoints' },
} as const satisfies OptionSpecs;

export const RUN_FIELDS = {
  ion: ION,
  time: { type: 'number', unit: 'ps', min: 0, max: 1e7, default: 100, help: 'at which the run ends' },
  interval: { type: 'number', unit: 'ps', min: 1e-5, max: 1, default: 0.2, help: 'between frames and log lines' },
} as const satisfies OptionSpecs;

/** The flags that were given, among those that `specs` declare. Each was checked as it was parsed. */
export function given<const Specs extends OptionSpecs>(specs: Specs, flags: Readonly<Record<string, unknown>>) {
  const entries = Object.entries(flags).filter(([name]) => Object.hasOwn(specs, name));
  return Object.fromEntries(entries) as Partial<OptionValues<Specs>>;
}
