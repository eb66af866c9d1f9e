import { source } from '../state/session';
import { studies, useStudy } from '../state/studies';
import { Activity } from './controls';

/** Finds which methods can serve the picture and the plots. That prepares the molecule, so it waits until one is shown. */
export function Choosing() {
  const retry = useStudy(studies.choices, source.value);
  if (!source.value) return <p class="aside">Waiting for the comparison.</p>;
  return <Activity task={studies.choices} of="the choice of methods" onRetry={retry} />;
}
