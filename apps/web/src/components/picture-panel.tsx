// What the surface is coloured by, and the view of it.
import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';
import type { Paint } from '../engine/jobs/picture';
import type { Colouring } from '../model/settings';
import { assessment, colouring, source, units } from '../state/session';
import { pair, studies, useStudy } from '../state/studies';
import { Choosing } from './choosing';
import { Activity, Choice } from './controls';
import { PairPicker } from './pair-picker';
import { Stage } from './stage';

/** A larger molecule takes long to mesh and to paint, and is shown only when asked for. */
const MOST_ATOMS_UNASKED = 20_000;

function paintFor(by: Colouring | undefined, method: string): Paint | undefined {
  if (by === 'potential') return { by, method: method || undefined };
  if (by === 'difference') return pair.value && { by, pair: pair.value, units: units.value };
  return by === 'exposure' ? { by } : undefined;
}

export function PicturePanel() {
  const [named, range] = [useSignal(''), useSignal<number | undefined>(undefined)];
  const { kind, atoms = 0 } = assessment.value ?? {};
  const potentials = studies.choices.answer.value?.fields.find(({ quantity }) => quantity === 'potential')?.methods;
  const large = atoms > MOST_ATOMS_UNASKED;
  const possible = (by?: Colouring) =>
    by === 'exposure' ? kind === 'molecule' : by === 'potential' ? potentials?.length !== 0 : by !== undefined;
  const by = ([colouring.value, large ? 'off' : 'potential', 'exposure'] as const).find(possible) ?? 'off';
  const method = potentials?.includes(named.value) ? named.value : '';
  const paint = potentials && paintFor(by, method);
  const retry = useStudy(
    studies.picture,
    source.value && paint && { source: source.value, paint, range: range.value },
    true,
  );
  useEffect(() => {
    if (by === 'off') studies.picture.clear();
  }, [by]);

  const choices = [
    ['potential', 'Potential'],
    ['exposure', 'Exposure'],
    ['difference', 'Difference of two methods'],
    ['off', 'No picture'],
  ] as const;
  const choose = (value: string) => ([colouring.value, range.value] = [value as Colouring, undefined]);
  return (
    <section class="picture" aria-label="The surface in 3D">
      <div class="row">
        <Choice label="Colour" value={by} choices={choices.filter(([each]) => possible(each))} onChange={choose} />
        {by === 'potential' && potentials && (
          <Choice
            label="By"
            value={method}
            choices={[['', '(best that is quick)'], ...potentials]}
            onChange={(id) => (named.value = id)}
          />
        )}
        {by === 'difference' && <PairPicker />}
      </div>
      {by === 'off' ? (
        <p class="aside">
          {large && 'This molecule is large, so its picture takes a while. '}Choose a colour to see the surface.
        </p>
      ) : (
        <Stage picture={studies.picture.answer.value} range={range}>
          {potentials ? <Activity task={studies.picture} of="the picture" onRetry={retry} /> : <Choosing />}
        </Stage>
      )}
    </section>
  );
}
