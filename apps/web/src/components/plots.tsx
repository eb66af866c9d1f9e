// The table and the plots, a tab each. A plot that needs solves of its own starts them when it is opened.
import { useSignal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { refinementFigure } from '../figures/refinement';
import { saltFigure } from '../figures/salt';
import { definitionsOf } from '../model/outcome';
import type { Outcome } from '../model/outcome';
import { DifferencesPlot } from '../results/differences';
import { Figure } from '../results/figure';
import { ValueTable } from '../results/values';
import { download } from '../state/download';
import { input, source, units } from '../state/session';
import { chosenForSalt, pair, studies, useStudy } from '../state/studies';
import { Choosing } from './choosing';
import { Activity, Alert, Choice } from './controls';
import { PairPicker } from './pair-picker';

const BUDGETS = [3, 10, 60];

function Refinement({ outcome }: { outcome: Outcome }) {
  const [chosen, seconds] = [useSignal<string | undefined>(undefined), useSignal(BUDGETS[0])];
  const verdicts = outcome.comparison.verdicts.filter(({ methods }) => methods.length > 0);
  const verdict = verdicts.find(({ quantity }) => quantity === chosen.value) ?? verdicts[0];
  const labelOf = (name: string) => definitionsOf(outcome).quantity(name).label;
  const { items, faults } = studies.refine.answer.value ?? {};
  const draw = useMemo(
    () => verdict && refinementFigure(outcome, verdict.quantity, labelOf(verdict.quantity), items),
    [outcome, verdict, items],
  );
  // Its times mean little while the comparison has the processor.
  const ready = outcome.pending.length === 0 && verdict !== undefined ? source.value : undefined;
  const request = ready && {
    source: ready,
    quantity: verdict.quantity,
    methods: verdict.methods,
    seconds: seconds.value,
  };
  const retry = useStudy(studies.refine, request);
  if (!draw) return <p class="aside">No method has finished yet.</p>;
  return (
    <>
      <div class="row">
        <Choice
          label="Quantity"
          value={verdict.quantity}
          choices={verdicts.map((each) => [each.quantity, labelOf(each.quantity)])}
          onChange={(name) => (chosen.value = name)}
        />
        {source.value && (
          <Choice
            label="Time for each method"
            value={String(seconds.value)}
            choices={BUDGETS.map((budget) => [String(budget), `${budget} s`])}
            onChange={(text) => (seconds.value = Number(text))}
          />
        )}
      </div>
      <Activity task={studies.refine} of="the refining" onRetry={retry} />
      <Alert>{faults?.join('; ')}</Alert>
      <Figure draw={draw} name="error-against-time" />
      <p class="aside">
        Each method's own estimate of its error.
        {source.value && ' Each point is a solve, to half the error of the last.'}
      </p>
    </>
  );
}

function AtomDifferences() {
  const request = source.value && pair.value && { source: source.value, pair: pair.value, units: units.value };
  const retry = useStudy(studies.differences, request);
  const differences = studies.differences.answer.value;
  return (
    <>
      <div class="row">
        <PairPicker />
      </div>
      <Activity task={studies.differences} of="the differences" onRetry={retry} />
      {request && differences && <DifferencesPlot differences={differences} />}
    </>
  );
}

function Salt() {
  const able = studies.choices.answer.value?.salt;
  const isChosen = ({ method, usual }: NonNullable<typeof able>[number]) =>
    chosenForSalt.value?.includes(method) ?? usual;
  const methods = able?.filter(isChosen).map(({ method }) => method) ?? [];
  const retry = useStudy(studies.salt, source.value && able && { source: source.value, methods });
  const { items: curves = [], faults } = studies.salt.answer.value ?? {};
  const draw = useMemo(() => saltFigure(curves, units.value ?? 'kcal/mol'), [curves, units.value]);
  if (able?.length === 0) return <p class="aside">No method takes salt for this input.</p>;
  const toggle = (id: string) =>
    (chosenForSalt.value = methods.includes(id) ? methods.filter((m) => m !== id) : [...methods, id]);
  return (
    <>
      <fieldset class="row" aria-label="Methods of the salt curve">
        {able?.map(({ method }) => (
          <label key={method} class="pick">
            <input type="checkbox" checked={methods.includes(method)} onChange={() => toggle(method)} />
            {method}
          </label>
        ))}
        <button
          type="button"
          disabled={curves.length === 0}
          onClick={() => void download({ what: 'salt', curves }, '-salt.csv')}
        >
          Save CSV
        </button>
      </fieldset>
      <Activity task={studies.salt} of="the salt curve" onRetry={retry} />
      <Alert>{faults?.join('; ')}</Alert>
      {curves.length > 0 && <Figure draw={draw} name="salt" />}
    </>
  );
}

const TABS = [
  { title: 'Table', Panel: ValueTable },
  { title: 'Error against time', Panel: Refinement },
  { title: 'Differences by atom', Panel: AtomDifferences, needsInput: true },
  { title: 'Salt curve', Panel: Salt, needsInput: true },
];

export function Plots({ outcome }: { outcome: Outcome }) {
  const current = useSignal(0);
  const { Panel, needsInput } = TABS[current.value];
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent) => {
    const next = { ArrowRight: current.value + 1, ArrowLeft: current.value - 1, Home: 0, End: -1 }[key];
    if (next === undefined) return;
    current.value = (next + TABS.length) % TABS.length;
    (currentTarget as Element).querySelectorAll('button')[current.value].focus();
  };
  return (
    <>
      <div class="tabs" role="tablist" aria-label="Table and plots" onKeyDown={onKeyDown}>
        {TABS.map(({ title }, i) => (
          <button
            key={title}
            type="button"
            role="tab"
            id={`tab-${i}`}
            aria-selected={i === current.value}
            aria-controls="tab-panel"
            tabIndex={i === current.value ? 0 : -1}
            onClick={() => (current.value = i)}
          >
            {title}
          </button>
        ))}
      </div>
      <div id="tab-panel" role="tabpanel" aria-labelledby={`tab-${current.value}`}>
        {!needsInput || studies.choices.answer.value ? (
          <Panel outcome={outcome} />
        ) : input.value ? (
          <Choosing />
        ) : (
          <p class="aside">This plot needs {outcome.name} itself.</p>
        )}
      </div>
    </>
  );
}
