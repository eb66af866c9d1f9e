import type { Column, Plot, Table } from '@solvkit/io';
import type { SaltResponse, Sampled } from '@solvkit/wos-monte-carlo';
import type { SaltCurve } from './salt-curve';

/**
 * A row for each concentration. Each measured column is followed by its uncertainty.
 *
 * @param point the index of a site, for its reaction potential in place of the energy
 */
export function saltTable(curve: SaltCurve, point?: number): Table {
  const { ionicStrengths, kappas } = curve;
  const { value, change, step, slope }: SaltResponse =
    point === undefined ? curve.polarEnergy : curve.reactionPotentials[point];
  const [name, title, unit] =
    point === undefined
      ? ['polarEnergy', 'Polar energy', 'kcal/mol']
      : ['reactionPotential', 'Reaction potential', 'kcal/(mol·e)'];
  // κ goes as the root of the concentration.
  const perDecade = (numbers: Float64Array) => numbers.map((byKappa, k) => (byKappa * kappas[k] * Math.LN10) / 2 + 0);
  const measured = (key: string, heading: string, own: string, { values, errors }: Sampled): Column[] => [
    { name: key, title: heading, unit: own, values },
    { name: `${key}Uncertainty`, title: `${heading} uncertainty`, unit: own, values: errors },
  ];
  return [
    { name: 'ionicStrength', title: 'Salt', unit: 'mol/L', values: ionicStrengths },
    { name: 'kappa', title: 'κ', unit: '1/Å', values: kappas },
    ...measured(name, title, unit, value),
    ...measured('change', 'From no salt', unit, change),
    ...measured('step', 'From row above', unit, step),
    ...measured('slopeByKappa', 'Slope by κ', `${unit}·Å`, slope),
    ...measured('slopeByLogSalt', 'Slope by log₁₀ salt', unit, {
      values: perDecade(slope.values),
      errors: perDecade(slope.errors),
    }),
  ];
}

/** The change in the polar energy against the logarithm of the concentration, for `writePlot`. */
export function saltPlot({ method, settings, ionicStrengths, polarEnergy: { change } }: SaltCurve): Plot {
  return {
    title: `Salt curve by ${method}${settings.solute.surface ? `, ${settings.solute.surface} surface` : ''}`,
    x: { label: 'Salt (mol/L)', log: true },
    y: { label: 'Polar energy, less that without salt (kcal/mol)' },
    series: [{ x: ionicStrengths.slice(1), y: change.values.subarray(1), errors: change.errors.subarray(1) }],
  };
}
