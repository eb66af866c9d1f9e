import { entriesOf, largestEntry } from './quantities';
import type { QuantityResult, Result } from './result';

/** Two methods' values of one quantity, at the entry where they come nearest to disagreeing or disagree most. */
export interface Discrepancy {
  readonly methods: readonly [string, string];
  /** Index into the flat value. */
  readonly entry: number;
  readonly difference: number;
  readonly allowed: number;
}

export interface Verdict {
  readonly quantity: string;
  /** `unchecked` if fewer than two methods computed it. */
  readonly verdict: 'agree' | 'disagree' | 'unchecked';
  readonly methods: readonly string[];
  /** One for each pair of methods, the worst first. */
  readonly pairs: readonly Discrepancy[];
}

const STANDARD_ERRORS = 4;
const ROUNDING = 1e-7;

const strain = ({ difference, allowed }: Pick<Discrepancy, 'difference' | 'allowed'>) =>
  difference === 0 ? 0 : difference / allowed;

function worstEntry(a: QuantityResult, b: QuantityResult): Omit<Discrepancy, 'methods'> {
  const [x, y] = [entriesOf(a.value), entriesOf(b.value)];
  const [sigmaX, sigmaY] = [a, b].map(({ uncertainty }) => entriesOf(uncertainty ?? new Float64Array(x.length)));
  const slack = (a.modelError ?? 0) + (b.modelError ?? 0) + ROUNDING * Math.max(largestEntry(x), largestEntry(y));
  const at = (entry: number) => ({
    entry,
    difference: Math.abs(x[entry] - y[entry]),
    allowed: STANDARD_ERRORS * Math.hypot(sigmaX[entry], sigmaY[entry]) + slack,
  });
  let worst = at(0);
  for (let entry = 1; entry < x.length; entry++) {
    const candidate = at(entry);
    if (strain(candidate) > strain(worst)) worst = candidate;
  }
  return worst;
}

/**
 * Whether results for one problem agree on a quantity. Two do if, in every entry, they differ by at most
 * 4·√(σ₁² + σ₂²), plus each one's model error, plus 1e-7 of the largest entry.
 */
export function judge(quantity: string, results: readonly Result[]): Verdict {
  const having = results.filter(({ quantities }) => Object.hasOwn(quantities, quantity));
  const pairs = having
    .flatMap((a, i) =>
      having.slice(i + 1).map((b): Discrepancy => ({
        methods: [a.method, b.method],
        ...worstEntry(a.quantities[quantity], b.quantities[quantity]),
      })),
    )
    .sort((a, b) => strain(b) - strain(a));
  const agreed = pairs.every(({ difference, allowed }) => difference <= allowed);
  const verdict = pairs.length === 0 ? 'unchecked' : agreed ? 'agree' : 'disagree';
  return { quantity, verdict, methods: having.map(({ method }) => method), pairs };
}
