// One axis of the multigrid hierarchy. Transfers between grids are products of such one-dimensional maps.

/** One output of a map: a weighted sum of up to three inputs in a row. */
export interface Tap {
  readonly first: number;
  readonly weights: readonly number[];
}

export interface AxisCoarsening {
  readonly coarse: Float64Array;
  /** Linear interpolation from the coarse nodes to the fine. */
  readonly prolong: readonly Tap[];
  /** Its transpose. */
  readonly restrict: readonly Tap[];
  /** Coarse edge weights from fine ones, such that a linear potential has the same energy on both. */
  readonly edges: readonly Tap[];
}

/**
 * Merges pairs of cells, but only where the merged cell is at most `widest`. On a stretched grid the long cells then
 * wait until the others have caught up. A smoother that works node by node damps errors only along a cell's short
 * sides, and so only those may be coarsened.
 */
export function coarsenAxis(fine: Float64Array, widest: number): AxisCoarsening {
  const kept = [0];
  for (let i = 0; i < fine.length - 1; kept.push(i))
    i += i + 2 < fine.length && fine[i + 2] - fine[i] <= widest ? 2 : 1;
  const merged = (c: number) => kept[c + 1] - kept[c] === 2;
  /** How far along coarse cell c its middle node lies. */
  const share = (c: number) => (fine[kept[c] + 1] - fine[kept[c]]) / (fine[kept[c] + 2] - fine[kept[c]]);
  return {
    coarse: Float64Array.from(kept, (i) => fine[i]),
    prolong: kept.flatMap((_, c) => [
      { first: c, weights: [1] },
      ...(merged(c) ? [{ first: c, weights: [1 - share(c), share(c)] }] : []),
    ]),
    restrict: kept.map((i, c) => ({
      first: merged(c - 1) ? i - 1 : i,
      weights: [...(merged(c - 1) ? [share(c - 1)] : []), 1, ...(merged(c) ? [1 - share(c)] : [])],
    })),
    edges: kept.map((i, c) => ({ first: i, weights: merged(c) ? [share(c) ** 2, (1 - share(c)) ** 2] : [1] })),
  };
}
