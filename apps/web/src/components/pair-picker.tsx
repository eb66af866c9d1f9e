import { chosenPair, comparable, pair } from '../state/studies';
import { Choice } from './controls';

/** Chooses the quantity and the two methods whose difference is shown. */
export function PairPicker() {
  const [fields, now] = [comparable.value, pair.value];
  if (!fields) return null;
  if (!now) return <p class="aside">No two methods give the same values atom by atom, or on the surface, here.</p>;
  const { quantity, methods } = now;
  const able = fields.find((field) => field.quantity === quantity)?.methods ?? [];
  const choose = (first: string, second: string) => (chosenPair.value = { quantity, methods: [first, second] });
  return (
    <>
      <Choice
        label="Of"
        value={quantity}
        choices={fields.map((field) => [field.quantity, field.label])}
        onChange={(name) => (chosenPair.value = { quantity: name, methods })}
      />
      <Choice label="By" value={methods[0]} choices={able} onChange={(id) => choose(id, methods[1])} />
      <Choice label="Less" value={methods[1]} choices={able} onChange={(id) => choose(methods[0], id)} />
    </>
  );
}
