import type { Verdict } from '../agreement';
import type { Comparison } from '../compare';
import type { Registry } from '../registry';
import { brief, duration, summarise } from './numbers';

type Quantities = Pick<Registry, 'quantity'>;

/** A verdict in two or three words. */
export function check({ verdict, methods, pairs }: Verdict): string {
  if (verdict === 'unchecked') return methods.length > 0 ? 'unchecked' : 'not computed';
  const largest = Math.max(...pairs.map(({ difference }) => difference));
  return verdict === 'disagree' ? 'DISAGREE' : largest === 0 ? 'agree exactly' : `agree to ${brief(largest)}`;
}

/** A header, and a row for each quantity by each method. */
export function comparisonRows(known: Quantities, { results, verdicts }: Comparison): string[][] {
  const rows = verdicts.flatMap((verdict) => {
    const { name, label } = known.quantity(verdict.quantity);
    const having = results.filter(({ method }) => verdict.methods.includes(method));
    const cells = having.map(({ method, quantities, seconds }) => [
      summarise(quantities[name]),
      quantities[name].unit,
      method,
      duration(seconds),
    ]);
    return (cells.length > 0 ? cells : [['', '', '', '']]).map((row, i) =>
      i === 0 ? [label, ...row, check(verdict)] : ['', ...row],
    );
  });
  return [['Quantity', 'Value', 'Unit', 'Method', 'Time', 'Check'], ...rows];
}

const OPENINGS = [
  ['disagree', 'The methods DISAGREE on'],
  ['agree', 'Independent methods agree on'],
  ['unchecked', 'No second method checked'],
] as const;

/** A sentence for each kind of verdict that was reached, the worst first. */
export function conclusions(
  known: Quantities,
  { verdicts }: Comparison,
): { verdict: Verdict['verdict']; sentence: string }[] {
  return OPENINGS.flatMap(([kind, opening]) => {
    const labels = verdicts
      .filter(({ verdict, methods }) => verdict === kind && methods.length > 0)
      .map(({ quantity }) => known.quantity(quantity).label.toLowerCase());
    const sentence = `${opening} ${new Intl.ListFormat('en-GB').format(labels)}.`;
    return labels.length > 0 ? [{ verdict: kind, sentence }] : [];
  });
}

/** A line for each pair of methods that are further apart than their errors allow. */
export function disagreements(known: Quantities, { results, verdicts }: Comparison): string[] {
  return verdicts.flatMap(({ quantity, pairs }) => {
    const { per, vector } = known.quantity(quantity);
    const unit = results.find(({ quantities }) => quantity in quantities)?.quantities[quantity].unit;
    return pairs
      .filter(({ difference, allowed }) => difference > allowed)
      .map(({ methods, entry, difference, allowed }) => {
        const place = per === 'solute' ? '' : ` at index ${vector ? Math.floor(entry / 3) : entry}`;
        return `${methods.join(' and ')} disagree on ${quantity}${place} by ${brief(difference)} ${unit}; their errors allow ${brief(allowed)}`;
      });
  });
}

/** A line for each method that broke down or missed its tolerance. */
export function failures({ results, skipped }: Comparison): string[] {
  return [
    ...skipped.flatMap(({ failed, reason }) => (failed ? [reason] : [])),
    ...results.flatMap(({ method, shortfall }) => (shortfall ? [`${method} fell short: ${shortfall}`] : [])),
  ];
}

/** A line for each reason that kept methods from running. */
export function notRun({ skipped }: Comparison): string[] {
  return [...new Set(skipped.map(({ reason }) => reason))].map(
    (reason) => `${skipped.flatMap((one) => (one.reason === reason ? [one.method] : [])).join(', ')}: ${reason}`,
  );
}
