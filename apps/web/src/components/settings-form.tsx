import { useSignal } from '@preact/signals';
import { ENERGY_UNITS } from '@solvkit/core';
import type { ComponentChildren } from 'preact';
import type { Catalogue } from '../engine/jobs/catalogue';
import { NO_SETTINGS } from '../model/settings';
import {
  assessment,
  attachFiles,
  catalogue as known,
  compare,
  edit,
  input,
  settings,
  tasks,
  units,
} from '../state/session';
import { Alert, Choice, FileButton } from './controls';
import { FieldSet } from './fields';
import { MethodPicks, QuantityPicks } from './picks';

function Group({ title, open, children }: { title: string; open?: boolean; children: ComponentChildren }) {
  return (
    <details class="group" open={open}>
      <summary>{title}</summary>
      <fieldset aria-label={title}>{children}</fieldset>
    </details>
  );
}

function OtherFiles() {
  const names = input.value?.others.map(({ name }) => name) ?? [];
  const { points } = settings.value;
  return (
    <>
      <p class="aside">Points for potentials as CSV, and files that a problem or a field names. {names.join(', ')}</p>
      <div class="row">
        <FileButton onFiles={attachFiles}>Add files…</FileButton>
        <Choice
          label="Points"
          value={points ?? ''}
          choices={[['', '(none)'], ...new Set([...names, ...(points ? [points] : [])])]}
          onChange={(name) => edit({ points: name || undefined })}
        />
      </div>
    </>
  );
}

function Groups({ catalogue }: { catalogue: Catalogue }) {
  const { kind = 'molecule', values } = assessment.value ?? {};
  const { solute, medium } = settings.value;
  const soluteFields = (title: string, group: keyof Catalogue['fields']) => {
    const specs = catalogue.fields[group];
    const set = Object.keys(specs).filter((name) => name in solute).length;
    return (
      (kind === 'molecule' || set > 0) && (
        <Group title={set > 0 ? `${title} (${set} set)` : title}>
          <FieldSet specs={specs} values={solute} standing={values?.solute} onChange={(all) => edit({ solute: all })} />
        </Group>
      )
    );
  };
  return (
    <>
      <Group title="Medium" open>
        <FieldSet
          specs={catalogue.fields.medium}
          values={medium}
          standing={values?.medium}
          onChange={(all) => edit({ medium: all })}
        />
      </Group>
      {soluteFields('Surface and ligand', 'solute')}
      {soluteFields('Atoms to read', 'reading')}
      {soluteFields('Hydrogens and charges', 'preparing')}
      <Group title="Other files">
        <OtherFiles />
      </Group>
      <Group title="Quantities" open>
        <QuantityPicks catalogue={catalogue} />
        <Choice
          label="Energies in"
          value={units.value ?? ENERGY_UNITS[0]}
          choices={ENERGY_UNITS}
          disabled={tasks.compare.answer.value?.units !== undefined}
          onChange={(name) => (units.value = ENERGY_UNITS.slice(1).find((unit) => unit === name))}
        />
      </Group>
      <Group title="Methods" open>
        <MethodPicks catalogue={catalogue} />
      </Group>
    </>
  );
}

export function SettingsForm() {
  // On a narrow screen the form stands above the results, and starts folded.
  const unfolded = useSignal(false);
  const fault = tasks.catalogue.error.value ?? tasks.assess.error.value;
  const submit = (event: Event) => {
    event.preventDefault();
    unfolded.value = false;
    void compare();
  };
  return (
    <form class={unfolded.value ? 'settings unfolded' : 'settings'} aria-label="Settings" onSubmit={submit}>
      <div class="actions">
        <div class="row">
          <button type="submit" class="primary" disabled={!input.value}>
            Compare
          </button>
          <button type="button" onClick={() => edit({ ...NO_SETTINGS, points: undefined })}>
            Reset
          </button>
          <button
            type="button"
            class="fold"
            aria-expanded={unfolded.value}
            onClick={() => (unfolded.value = !unfolded.value)}
          >
            Settings
          </button>
        </div>
        {fault !== tasks.compare.error.value && <Alert>{fault}</Alert>}
      </div>
      <div class="groups">{known.value && <Groups catalogue={known.value} />}</div>
    </form>
  );
}
