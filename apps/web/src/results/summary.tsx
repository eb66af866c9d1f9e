// What was computed on, and what the methods make of it.
import { display } from '@solvkit/core';
import type { Verdict } from '@solvkit/core';
import { definitionsOf } from '../model/outcome';
import type { Outcome } from '../model/outcome';

const SIGNS = { agree: '✓', disagree: '✕', unchecked: '?' };

export const Sign = ({ verdict }: Pick<Verdict, 'verdict'>) => (
  <span class="sign" aria-hidden="true">
    {SIGNS[verdict]}
  </span>
);

export function Heading({ outcome: { name, heading, notes } }: { outcome: Outcome }) {
  const facts = heading.slice(name.length + ': '.length).split('\n');
  return (
    <header class="heading">
      <h1>{name}</h1>
      <p>{facts.join('; ')}</p>
      {notes.length > 0 && (
        <ul class="notes" aria-label="What was kept, left out and prepared">
          {notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      )}
    </header>
  );
}

export function Conclusions({ outcome }: { outcome: Outcome }) {
  const { comparison, pending } = outcome;
  const known = definitionsOf(outcome);
  // A quantity that a method is still working on has no verdict yet, unless it is already a disagreement.
  const verdicts = comparison.verdicts.filter(
    ({ quantity, verdict }) =>
      verdict === 'disagree' || !pending.some(({ quantities }) => quantities.includes(quantity)),
  );
  const faults = [...display.disagreements(known, comparison), ...display.failures(comparison)];
  return (
    <div class="conclusions" aria-live="polite">
      {display.conclusions(known, { ...comparison, verdicts }).map(({ verdict, sentence }) => (
        <p key={verdict} class={`conclusion ${verdict}`}>
          <Sign verdict={verdict} />
          {sentence}
        </p>
      ))}
      {faults.length > 0 && (
        <ul class="faults">
          {faults.map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      )}
    </div>
  );
}
