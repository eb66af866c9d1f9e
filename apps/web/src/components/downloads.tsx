// Ways to take the results away.
import { useSignal } from '@preact/signals';
import type { Order } from '../engine/jobs/write';
import type { Outcome } from '../model/outcome';
import { commandLine } from '../model/settings';
import { download } from '../state/download';
import { assessment, catalogue, example, source, tasks, units } from '../state/session';
import { studies } from '../state/studies';
import { Activity } from './controls';

function CopyButton({ text, children }: { text: () => string; children: string }) {
  const said = useSignal('');
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text());
      said.value = 'Copied.';
    } catch {
      said.value = 'The browser allows no copying here; select the text instead.';
    }
  };
  return (
    <>
      <button type="button" onClick={copy} onBlur={() => (said.value = '')}>
        {children}
      </button>
      <span class="aside" role="status">
        {said.value}
      </span>
    </>
  );
}

type Offer = readonly [title: string, ending: string, order: Order | false | undefined];

function offersFor(outcome: Outcome, points: string | undefined): Record<string, Offer[]> {
  const [from, picture] = [source.value, studies.picture.answer.value];
  const finished = outcome.pending.length === 0 && outcome.comparison.results.length > 0;
  const kind = assessment.value?.kind;
  const table = picture?.residues?.table;
  return {
    Results: [
      ['CSV', '-results.csv', finished && { what: 'csv', outcome }],
      ['JSON', '-results.json', finished && { what: 'json', outcome, points }],
    ],
    Molecule: [
      ['PQR', '-prepared.pqr', from && kind === 'molecule' && { what: 'pqr', source: from }],
      ['Residues as CSV', '-residues.csv', table && { what: 'table', table }],
    ],
    Mesh: (['ply', 'obj', 'glb', 'stl'] as const).map((what) => [
      what.toUpperCase(),
      `.${what}`,
      picture && { what, picture },
    ]),
    'Potential map': [
      ['OpenDX', '.dx', from && kind !== 'spheres' && { what: 'dx', source: from }],
      ['CCP4', '.ccp4', from && kind !== 'spheres' && { what: 'ccp4', source: from }],
    ],
  };
}

export function Downloads({ outcome }: { outcome: Outcome }) {
  const settings = tasks.compare.answer.value?.settings;
  const specs = Object.values(catalogue.value?.fields ?? {}).flatMap((group) => Object.entries(group));
  const switches = specs.filter(([, { type }]) => type === 'boolean').map(([name]) => name);
  const path = example.value ? `examples/${outcome.name}` : outcome.name;
  const command = settings ? commandLine(path, settings, switches, units.value) : '';
  const busy = studies.write.state.value === 'running';
  return (
    <section class="card wide downloads">
      <h2>Save and share</h2>
      <div class="offers">
        {Object.entries(offersFor(outcome, settings?.points)).map(([group, offers]) => (
          <fieldset key={group}>
            <legend class="aside">{group}</legend>
            <div class="row">
              {offers.map(([title, ending, order]) => (
                <button
                  key={title}
                  type="button"
                  disabled={!order}
                  aria-disabled={busy || !order}
                  onClick={() => order && !busy && void download(order, ending)}
                >
                  {title}
                </button>
              ))}
            </div>
          </fieldset>
        ))}
      </div>
      <Activity task={studies.write} of="the download" />
      <pre class="command" tabIndex={0} aria-label="The same on the command line">
        {command}
      </pre>
      <div class="row">
        <CopyButton text={() => command}>Copy the command</CopyButton>
        <CopyButton text={() => location.href}>Copy a link to these settings</CopyButton>
        {!example.value && <span class="aside">The link holds the settings, and not your file.</span>}
      </div>
    </section>
  );
}
