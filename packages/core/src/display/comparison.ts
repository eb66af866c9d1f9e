import type { Verdict } from '../agreement';
import type { Comparison } from '../compare';
import { largestEntry } from '../quantities';
import type { Registry } from '../registry';
import type { Result } from '../result';
import { brief, duration, summarise } from './numbers';

type Quantities = Pick<Registry, 'quantity'>;

/** A verdict in a word or two. */
export function check({ verdict, methods }: Verdict): string {
  if (verdict === 'unchecked') return methods.length > 0 ? 'unchecked' : 'not computed';
  return verdict === 'disagree' ? 'DISAGREE' : 'agree';
}

/** How far a method is from the best, where they come nearest to disagreeing. */
function distance({ pairs }: Verdict, method: string, best: string): string {
  const { difference = 0 } = pairs.find(({ methods }) => methods.includes(method) && methods.includes(best)) ?? {};
  return difference === 0 ? 'the same' : `${brief(difference)} apart`;
}

/** A header, and a row for each quantity by each method, from the least declared error to the largest. */
export function comparisonRows(known: Quantities, { results, verdicts }: Comparison): string[][] {
  const rows = verdicts.flatMap((verdict) => {
    const { name, label } = known.quantity(verdict.quantity);
    const errorOf = ({ quantities }: Result) =>
      largestEntry(quantities[name].uncertainty ?? 0) + (quantities[name].modelError ?? 0);
    const having = results.filter(({ method }) => verdict.methods.includes(method));
    if (having.length === 0) return [[label, '', '', '', '', check(verdict)]];
    return having
      .sort((a, b) => errorOf(a) - errorOf(b))
      .map(({ method, quantities, seconds }, i) => [
        i === 0 ? label : '',
        summarise(quantities[name]),
        quantities[name].unit,
        method,
        duration(seconds),
        i === 0 ? check(verdict) : distance(verdict, method, having[0].method),
      ]);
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
