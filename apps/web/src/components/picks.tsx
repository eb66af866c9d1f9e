// Which quantities are wanted, and by which methods.
import { useSignal } from '@preact/signals';
import { display } from '@solvkit/core';
import type { Catalogue } from '../engine/jobs/catalogue';
import { assessment, edit, settings } from '../state/session';
import { FieldSet } from './fields';

const toggled = (names: readonly string[], name: string) =>
  names.includes(name) ? names.filter((other) => other !== name) : [...names, name];

export function QuantityPicks({ catalogue }: { catalogue: Catalogue }) {
  const { lacking = {} } = assessment.value ?? {};
  const usual = catalogue.quantities.filter(({ name, headline }) => headline && !lacking[name]).map(({ name }) => name);
  const chosen = settings.value.quantities.length > 0 ? settings.value.quantities : usual;
  const pick = ({ name, label }: Catalogue['quantities'][number]) => (
    <label key={name} class="pick">
      <input
        type="checkbox"
        checked={chosen.includes(name)}
        disabled={lacking[name] !== undefined && !chosen.includes(name)}
        onChange={() => edit({ quantities: toggled(chosen, name) })}
      />
      <span>
        {label}
        {lacking[name] && <span class="aside why">{lacking[name]}</span>}
      </span>
    </label>
  );
  const more = catalogue.quantities.filter(({ headline }) => !headline);
  const count = more.filter(({ name }) => chosen.includes(name)).length;
  return (
    <>
      {catalogue.quantities.filter(({ headline }) => headline).map(pick)}
      <details class="more">
        <summary>More quantities{count > 0 && ` (${count} chosen)`}</summary>
        {more.map(pick)}
      </details>
    </>
  );
}

interface MethodPickProps {
  readonly method: Catalogue['methods'][number];
  readonly chosen: readonly string[];
}

function MethodPick({ method: { id, summary, options }, chosen }: MethodPickProps) {
  const open = useSignal(false);
  const { able = [], unable = [] } = assessment.value ?? {};
  const reason = unable.find(({ method }) => method === id)?.reason;
  const slow = able.find(({ method, usual }) => method === id && !usual);
  const set = Object.keys(settings.value.options).filter((key) => key.startsWith(`${id}.`)).length;
  return (
    <div class="method">
      <label class="pick" title={summary}>
        <input
          type="checkbox"
          checked={chosen.includes(id)}
          disabled={reason !== undefined && !chosen.includes(id)}
          onChange={() => edit({ methods: toggled(chosen, id) })}
        />
        <span>
          {id}
          {reason && <span class="aside why">{reason}</span>}
          {slow && <span class="aside why">slow or large here: about {display.brief(slow.seconds)} s</span>}
        </span>
      </label>
      <button
        type="button"
        class="quiet"
        aria-expanded={open.value}
        aria-label={`Options of ${id}`}
        onClick={() => (open.value = !open.value)}
      >
        Options{set > 0 && ` (${set})`}
      </button>
      {open.value && (
        <fieldset class="options" aria-label={`${id} options`}>
          <p class="aside">{summary}.</p>
          <FieldSet
            specs={options}
            values={settings.value.options}
            prefix={`${id}.`}
            onChange={(all) => edit({ options: all })}
          />
        </fieldset>
      )}
    </div>
  );
}

export function MethodPicks({ catalogue }: { catalogue: Catalogue }) {
  const { able = [], unable = [] } = assessment.value ?? {};
  const named = settings.value.methods;
  const chosen = named.length > 0 ? named : able.filter(({ usual }) => usual).map(({ method }) => method);
  const applies = ({ id }: { id: string }) => !unable.some(({ method }) => method === id);
  // One list, so that a method's form stays open when an option stops it applying.
  return (
    <>
      {catalogue.methods
        .toSorted((a, b) => Number(applies(b)) - Number(applies(a)))
        .map((method) => (
          <MethodPick key={method.id} method={method} chosen={chosen} />
        ))}
      {named.length > 0 && (
        <button type="button" class="quiet" onClick={() => edit({ methods: [] })}>
          Use all that apply
        </button>
      )}
    </>
  );
}
