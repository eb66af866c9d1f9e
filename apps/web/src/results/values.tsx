// Each quantity's figure and verdict, and the same as a table.
import { display } from '@solvkit/core';
import type { Quantity, Verdict } from '@solvkit/core';
import { useMemo } from 'preact/hooks';
import { closestCheck, entryToShow, rowsOf, valuesFigure } from '../figures/values';
import { definitionsOf } from '../model/outcome';
import type { Outcome } from '../model/outcome';
import { Figure } from './figure';
import { Sign } from './summary';

const ENTRIES = { atom: 'atom', ligandAtom: 'ligand atom', point: 'point', solute: '' };

/** Which of a quantity's many numbers its figure shows. */
function whichEntry(outcome: Outcome, verdict: Verdict, { per, vector }: Quantity): string | undefined {
  if ((per === 'solute' && !vector) || verdict.methods.length === 0) return undefined;
  const entry = entryToShow(outcome, verdict);
  const place = per === 'solute' ? [] : [`${ENTRIES[per]} ${vector ? Math.floor(entry / 3) : entry}`];
  const why = verdict.pairs[0]?.difference
    ? 'where the methods are furthest apart for their errors'
    : 'the largest entry';
  return `Shown: ${[...place, ...(vector ? [`along ${'xyz'[entry % 3]}`] : []), why].join(', ')}.`;
}

function QuantityPanel({ outcome, verdict }: { outcome: Outcome; verdict: Verdict }) {
  const quantity = definitionsOf(outcome).quantity(verdict.quantity);
  const { name, label } = quantity;
  const first = outcome.comparison.results.find(({ method }) => method === verdict.methods[0]);
  const { unit } = first?.quantities[name] ?? quantity;
  const waiting = outcome.pending.filter(({ quantities }) => quantities.includes(name)).map(({ method }) => method);
  // Each result brings a new outcome, but changes only the figures that it has a row in.
  const rows = JSON.stringify([unit, waiting, rowsOf(outcome, verdict)]);
  const draw = useMemo(() => valuesFigure(outcome, verdict, `${label} (${unit})`, waiting), [rows]);
  const remark = whichEntry(outcome, verdict, quantity) ?? closestCheck(outcome, verdict, unit);
  return (
    <section class="quantity">
      <header>
        <h2>{label}</h2>
        {waiting.length > 0 && verdict.verdict !== 'disagree' ? (
          <span class="badge">{verdict.verdict === 'agree' ? 'agree so far' : 'waiting'}</span>
        ) : (
          <span class={`badge ${verdict.verdict}`}>
            <Sign verdict={verdict.verdict} />
            {display.check(verdict)}
          </span>
        )}
      </header>
      {verdict.methods.length + waiting.length > 0 && <Figure draw={draw} name={name} />}
      {remark && <p class="aside">{remark}</p>}
    </section>
  );
}

export function Values({ outcome }: { outcome: Outcome }) {
  return (
    <>
      {outcome.comparison.verdicts.map((verdict) => (
        <QuantityPanel key={verdict.quantity} outcome={outcome} verdict={verdict} />
      ))}
      <p class="aside">
        A line is ± a method's uncertainty, a pale band its declared model error, and an arrow a value off the axis. Two
        methods agree when they differ by at most four combined uncertainties, plus their model errors.
      </p>
    </>
  );
}

/** The table that `solvkit compare` prints. */
export function ValueTable({ outcome }: { outcome: Outcome }) {
  const { comparison, pending } = outcome;
  const verdicts = comparison.verdicts.filter(({ methods }) => methods.length > 0 || pending.length === 0);
  const [header, ...rows] = display.comparisonRows(definitionsOf(outcome), { ...comparison, verdicts });
  const notRun = display.notRun(comparison);
  const alignment = (column: number) => (column === 1 || column === 4 ? 'number' : undefined);
  return (
    <>
      <div class="scroller" tabIndex={0} role="group" aria-label="Results by method">
        <table class="values">
          <thead>
            <tr>
              {header.map((title, column) => (
                <th key={title} scope="col" class={alignment(column)}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((cells, row) => (
              <tr key={row} class={cells[0] ? 'first' : undefined}>
                {cells.map((cell, column) => (
                  <td key={column} class={alignment(column)}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {notRun.length > 0 && (
        <>
          <h3>Not run</h3>
          <ul class="not-run">
            {notRun.map((line) => (
              <li key={line}>{line}</li>
            ))}
          </ul>
        </>
      )}
    </>
  );
}
