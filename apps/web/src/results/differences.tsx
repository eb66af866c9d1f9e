import { useMemo } from 'preact/hooks';
import { describeDifferences, differencesFigure } from '../figures/differences';
import type { Differences } from '../model/outcome';
import { Figure } from './figure';

export function DifferencesPlot({ differences }: { differences: Differences }) {
  const draw = useMemo(() => differencesFigure(differences), [differences]);
  return (
    <>
      <Figure draw={draw} name="differences" />
      <p class="aside">
        {describeDifferences(differences)}
        {differences.errors.some(Boolean) && ' Grey is ± the two uncertainties combined.'}
      </p>
    </>
  );
}
