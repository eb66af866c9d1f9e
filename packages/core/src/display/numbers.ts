// Numbers as a reader wants them.
import type { QuantityResult } from '../result';

const decimalsFor = (size: number, digits: number) => Math.max(0, digits - 1 - Math.floor(Math.log10(size)));

const fixed = (value: number, decimals: number) => (Number(value.toFixed(decimals)) + 0).toFixed(decimals);

/** With the decimals that give `scale` seven digits, so that a column of values lines up. */
export function plain(value: number, scale = Math.abs(value)): string {
  if (scale === 0) return '0';
  return scale < 1e-4 ? value.toExponential(5) : fixed(value, decimalsFor(scale, 7));
}

/** "-555.0 ± 3.1": two digits of the uncertainty, and the value to the same place. */
export function withUncertainty(value: number, uncertainty: number): string {
  if (uncertainty < 1e-12) return `${plain(value)} ± ${brief(uncertainty)}`;
  const decimals = decimalsFor(Number(uncertainty.toPrecision(2)), 2);
  return `${fixed(value, decimals)} ± ${fixed(uncertainty, decimals)}`;
}

/** Two significant digits. */
export function brief(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential(1) : String(Number(value.toPrecision(2)));
}

/** "1,231". `toLocaleString` would first spend 20 ms on loading its tables. */
export const grouped = (count: number): string => String(count).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ',');

export const duration = (seconds: number): string => `${seconds.toFixed(seconds < 10 ? 2 : 0)} s`;

/** A quantity in one cell: its value and declared errors, or for a long list its size and range. */
export function summarise({ value, uncertainty, modelError, vector }: QuantityResult): string {
  if (typeof value === 'number' && modelError)
    return `${withUncertainty(value, modelError + Number(uncertainty ?? 0))} (model)`;
  if (typeof value === 'number')
    return typeof uncertainty === 'number' ? withUncertainty(value, uncertainty) : plain(value);
  if (vector && value.length === 3) return Array.from(value, (entry) => plain(entry)).join(', ');
  const [least, most] = [Math.min, Math.max].map((pick) => Number(value.reduce((a, b) => pick(a, b)).toPrecision(4)));
  return `${value.length} values, ${least} to ${most}`;
}
