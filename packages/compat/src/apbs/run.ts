import { KILOJOULES_PER_KILOCALORIE, NotApplicableError } from '@solvkit/core';
import type { Context } from '@solvkit/core';
import { checkBoxSize } from '@solvkit/fd-poisson';
import type { GridOptions } from '@solvkit/fd-poisson';
import { ApbsScheme } from './apbs-scheme';
import { parseDeck } from './deck';
import type { Deck, Print } from './deck';
import type { Elec } from './elec';
import { chainsOf, checkWithin, spanOf } from './grids';
import type { Chain } from './grids';
import { readMolecules } from './molecules';
import type { Atoms, FileReader } from './molecules';
import { pathOf } from './outcome';
import type { DeckMap, Outcome } from './outcome';
import { SolvkitScheme } from './solvkit-scheme';

export interface DeckOptions {
  /** The deck's name, for messages. */
  readonly name?: string;
  readonly readFile: FileReader;
  /** `apbs`, the default, uses the deck's grids and gives APBS's numbers. `solvkit` solves the same physical problem by fd. */
  readonly discretisation?: 'apbs' | 'solvkit';
  /** fd's options, for the `solvkit` discretisation. */
  readonly options?: GridOptions;
  /** Leave out what is not supported, with a warning for each, in place of refusing the deck. */
  readonly skipUnsupported?: boolean;
  /** Gets the name of each map's file before any work is done. It may throw to refuse it. */
  readonly checkPath?: (path: string) => void;
  readonly onMap?: (map: DeckMap) => void;
  /** Gets the report as it grows, a few lines at a time. */
  readonly onReport?: (lines: string) => void;
}

export interface DeckResult {
  /** The value of each `print`, in kJ/mol. */
  readonly energies: readonly number[];
  readonly warnings: readonly string[];
}

const MOST_NAMED = 20;
const RULE = '-'.repeat(40);

/** As C's %1.12E prints it, in kJ/mol. */
function kilojoules(energy: number): string {
  const [mantissa, exponent] = (KILOJOULES_PER_KILOCALORIE * energy).toExponential(12).split('e');
  return `${mantissa}E${exponent[0]}${exponent.slice(1).padStart(2, '0')} kJ/mol`;
}

function sectionLines(number: number, name: string | undefined, elec: Elec, outcome: Outcome): string[] {
  const { energy, uncertainty, atomEnergies = [], grid } = outcome;
  const lines = [
    RULE,
    `CALCULATION #${number}${name ? ` (${name})` : ''}: MULTIGRID`,
    ...(grid ? [`  Finest grid: ${grid}`] : []),
  ];
  if (elec.calcenergy === 'no' || elec.type === 'mg-dummy') return lines;
  lines.push(`  Total electrostatic energy = ${kilojoules(energy)}`);
  if (uncertainty) lines.push(`  Uncertainty = ${(KILOJOULES_PER_KILOCALORIE * uncertainty).toPrecision(2)} kJ/mol`);
  if (elec.calcenergy !== 'comps') return lines;
  return [
    ...lines,
    '  Per-atom energies:',
    ...Array.from(atomEnergies, (own, atom) => `      Atom ${atom}:  ${kilojoules(own)}`),
  ];
}

function printLines(terms: Print, { sections }: Deck, energy: number): string[] {
  const words = terms.map(({ sign, section }, i) => {
    const { name } = sections[section];
    return `${i === 0 ? '' : sign > 0 ? '+ ' : '- '}${section + 1}${name ? ` (${name})` : ''}`;
  });
  return [
    `\nprint energy ${words.join(' ')} end`,
    `  Local net energy (PE 0) = ${kilojoules(energy)}`,
    `  Global net ELEC energy = ${kilojoules(energy)}`,
  ];
}

/** Places every grid, and finds what is wrong with any of them before the first is solved. */
function planGrids({ sections }: Deck, molecules: readonly Atoms[], options: DeckOptions): Chain[][] {
  const plans: Chain[][] = [];
  for (const { elec } of sections) {
    if (elec && (options.discretisation !== 'solvkit' || elec.writes.length > 0)) checkBoxSize(elec.dime);
    const chains = elec ? chainsOf(elec, molecules) : [];
    const coarse = plans.at(-1)?.[0]?.grids.at(-1);
    if (elec?.bcfl === 'focus' && coarse) checkWithin(spanOf(chains[0].grids[0]), spanOf(coarse), elec.place);
    for (const { rank } of chains) for (const write of elec?.writes ?? []) options.checkPath?.(pathOf(write, rank));
    plans.push(chains);
  }
  return plans;
}

/** Runs an APBS input deck. One that holds anything not supported throws a `NotApplicableError` that names it. */
export async function runApbsDeck(text: string, options: DeckOptions, context: Context = {}): Promise<DeckResult> {
  const deck = parseDeck(text, options.name ?? 'the deck');
  const { unsupported, sections } = deck;
  if (unsupported.length > 0 && !(options.skipUnsupported && sections.some(({ elec }) => elec))) {
    const more = unsupported.length > MOST_NAMED ? [`and ${unsupported.length - MOST_NAMED} more`] : [];
    const advice = sections.some(({ elec }) => elec) ? '\nSkipping what is unsupported would run the rest.' : '';
    throw new NotApplicableError(
      `not supported:\n  ${[...unsupported.slice(0, MOST_NAMED), ...more].join('\n  ')}${advice}`,
    );
  }
  const warnings = [...deck.warnings, ...unsupported.map((what) => `${what} is not supported, and was left out`)];
  const molecules = await readMolecules(deck, options.readFile);
  const plans = planGrids(deck, molecules, options);
  const report = (lines: string[]) => options.onReport?.(lines.join('\n'));
  const written: string[] = [];
  const onMap = (map: DeckMap) => {
    options.onMap?.(map);
    written.push(`  Writing ${map.title} to ${map.path}`);
  };
  const scheme =
    options.discretisation === 'solvkit'
      ? new SolvkitScheme(molecules, options.options ?? {}, context, onMap, warnings)
      : new ApbsScheme(context, onMap);

  const totals: number[] = [];
  for (const [i, { name, elec }] of sections.entries()) {
    if (!elec) continue;
    const outcome = await scheme.run(elec, molecules[elec.mol - 1], plans[i]);
    totals[i] = outcome.energy;
    report([...sectionLines(i + 1, name, elec, outcome), ...written.splice(0)]);
  }
  const sums = deck.prints.map((terms) => terms.reduce((sum, { sign, section }) => sum + sign * totals[section], 0));
  if (sums.length > 0)
    report([RULE, 'PRINT STATEMENTS', ...deck.prints.flatMap((terms, i) => printLines(terms, deck, sums[i]))]);
  return { energies: sums.map((sum) => KILOJOULES_PER_KILOCALORIE * sum), warnings: [...new Set(warnings)] };
}
