// The stages and the adaptive temperature of Mumenthaler & Braun (1995).
import { InputError, parseOption } from '@solvkit/core';
import type { OptionValues } from '@solvkit/core';
import { DEGREE } from '../vectors';
import { ENERGY_OPTIONS } from './options';
import type { SEARCH_OPTIONS } from './options';

export type SearchSettings = OptionValues<typeof SEARCH_OPTIONS>;

export interface Stage {
  /** The step at which it is over, counted from the start of the run. */
  readonly end: number;
  /** The largest moves, in radians. */
  readonly backbone: number;
  readonly side: number;
  readonly surfaceWeight: number;
}

const STEPS = { type: 'integer', min: 1, max: 1e7, help: '' } as const;
const RANGE = { type: 'number', min: 0, max: 180, unit: 'degrees', help: '' } as const;

export function parseStages(text: string): Stage[] {
  let end = 0;
  return text.split(',').map((stage, k) => {
    const fields = stage.trim().split(':');
    if (fields.length < 3 || fields.length > 4)
      throw new InputError(`stages: ${JSON.stringify(stage)} must be STEPS:DEGREES:WEIGHT[:SIDE], as in 80:180:40`);
    const [steps, backbone, surfaceWeight, side = backbone] = fields.map(
      (field, at) =>
        parseOption(
          [STEPS, RANGE, ENERGY_OPTIONS.surfaceWeight, RANGE][at],
          field,
          `field ${at + 1} of stage ${k + 1}`,
        ) as number,
    );
    return { end: (end += steps), backbone: backbone * DEGREE, side: side * DEGREE, surfaceWeight };
  });
}

export interface Thermometer {
  /** In K. */
  readonly temperature: number;
  /** The lowest energy so far, and the steps since it was found or the temperature was raised. */
  readonly lowest: number;
  readonly waited: number;
}

/** Cools at once on a new lowest energy, to search round it, and heats when none has come for a while. */
export function adapt(
  { temperature, lowest, waited }: Thermometer,
  energy: number,
  settings: SearchSettings,
): Thermometer {
  if (energy < lowest) return { temperature: settings.lowestTemperature, lowest: energy, waited: 0 };
  if (waited + 1 < settings.patience) return { temperature, lowest, waited: waited + 1 };
  return { temperature: temperature + settings.heating, lowest, waited: 0 };
}
