// The words of the selection language that test one atom at a time.
import { byNames, InputError, isMainChain, residueKind } from '@solvkit/core';
import type { AtomLabels } from '@solvkit/core';
import { quote } from './text';

type Test = (atom: number) => boolean;

/** Whether a name fits a pattern in which * is any run of letters. */
function fits(name: string, pattern: string): boolean {
  const [head, ...pieces] = pattern.split('*');
  const tail = pieces.pop();
  if (tail === undefined) return name === pattern;
  let at = name.startsWith(head) ? head.length : Infinity;
  for (const piece of pieces) at = name.includes(piece, at) ? name.indexOf(piece, at) + piece.length : Infinity;
  return at <= name.length - tail.length && name.endsWith(tail);
}

function anyCase(column: readonly string[], patterns: readonly string[]): Test {
  const upper = patterns.map((pattern) => pattern.toUpperCase());
  const wanted = new Set(
    [...new Set(column)].filter((name) => upper.some((pattern) => fits(name.toUpperCase(), pattern))),
  );
  return (atom) => wanted.has(column[atom]);
}

/** Large entries have both a chain A and a chain a, so case counts whenever a chain is spelt as the pattern is. */
function chainTest({ chains }: AtomLabels, patterns: readonly string[]): Test {
  const present = [...new Set(chains)];
  const matching = (pattern: string) => {
    const exact = present.filter((chain) => fits(chain, pattern));
    if (exact.length > 0) return exact;
    if (/^(\w)-(\w)$/.test(pattern))
      return present.filter((chain) => chain.length === 1 && chain >= pattern[0] && chain <= pattern[2]);
    return present.filter((chain) => fits(chain.toUpperCase(), pattern.toUpperCase()));
  };
  const wanted = new Set(patterns.flatMap(matching));
  return (atom) => wanted.has(chains[atom]);
}

const RANGE = /^(?:(\\-\d+|\d+)([A-Z]?))?(?:([-:])(?:(\\?-\d+|\d+)([A-Z]?))?)?$/;

/** "5", "82A", "5-10", "-10" (up to 10), "10-" and "\-3" (minus three). */
function rangeTest(items: readonly string[], numberOf: (atom: number) => number, codes?: readonly string[]): Test {
  const ranges = items.map((item) => {
    const [, first, firstCode, dash, last, lastCode] = RANGE.exec(item.toUpperCase()) ?? [];
    if (!first && !last) throw new InputError(`${quote(item)} is not a number or a range such as 5-10`);
    const value = (text: string | undefined, open: number) => (text ? Number(text.replace('\\', '')) : open);
    const from = value(first, -Infinity);
    if (!dash) return { from, fromCode: firstCode, to: from, toCode: firstCode };
    if (from > value(last, Infinity)) throw new InputError(`the range ${item} runs backwards`);
    return { from, fromCode: firstCode ?? '', to: value(last, Infinity), toCode: lastCode || '~' };
  });
  return (atom) => {
    const [number, code] = [numberOf(atom), codes?.[atom].toUpperCase() ?? ''];
    return ranges.some(
      ({ from, fromCode, to, toCode }) =>
        (number > from || (number === from && code >= fromCode)) && (number < to || (number === to && code <= toCode)),
    );
  };
}

/** Words that take a list. Labels are fetched only by those that need them. */
export const PROPERTIES = new Map<string, (labels: () => AtomLabels, items: readonly string[]) => Test>([
  ['chain', (labels, items) => chainTest(labels(), items)],
  ['resn', (labels, items) => anyCase(labels().residueNames, items)],
  ['name', (labels, items) => anyCase(labels().names, items)],
  ['elem', (labels, items) => anyCase(labels().elements, items)],
  ['resi', (labels, items) => rangeTest(items, (atom) => labels().residueNumbers[atom], labels().insertionCodes)],
  ['index', (_, items) => rangeTest(items, (atom) => atom + 1)],
  ['rank', (_, items) => rangeTest(items, (atom) => atom)],
]);

function ofKind({ residueNames }: AtomLabels, kind: string): Test {
  const kindOf = byNames(residueKind);
  return (atom) => kindOf(residueNames[atom], '') === kind;
}

function inPolymer(labels: AtomLabels): Test {
  const { hetero } = labels;
  if (hetero) return (atom) => hetero[atom] === 0;
  const [protein, nucleic] = [ofKind(labels, 'protein'), ofKind(labels, 'nucleic')];
  return (atom) => protein(atom) || nucleic(atom);
}

/** A modified residue is of the kind of the standard one before it in its polymer, or else of the one after. */
function polymerOfKind(labels: AtomLabels, kind: string): Test {
  const [polymer, kindOf] = [inPolymer(labels), byNames(residueKind)];
  const kinds = labels.residueNames.map((name) => kindOf(name, ''));
  const spread = (atom: number, from: number) => {
    if (kinds[atom] === 'other' && polymer(atom) && polymer(from) && labels.chains[atom] === labels.chains[from])
      kinds[atom] = kinds[from];
  };
  for (let atom = 1; atom < kinds.length; atom++) spread(atom, atom - 1);
  for (let atom = kinds.length - 2; atom >= 0; atom--) spread(atom, atom + 1);
  return (atom) => polymer(atom) && kinds[atom] === kind;
}

function chainPart(labels: AtomLabels, main: boolean): Test {
  const [polymer, inMain] = [inPolymer(labels), byNames(isMainChain)];
  return (atom) => polymer(atom) && inMain(labels.residueNames[atom], labels.names[atom]) === main;
}

function neither(...tests: Test[]): Test {
  return (atom) => !tests.some((test) => test(atom));
}

/** Words that stand alone. */
export const CLASSES = new Map<string, (labels: () => AtomLabels) => Test>([
  ['all', () => () => true],
  ['none', () => () => false],
  ['polymer', (labels) => inPolymer(labels())],
  ['protein', (labels) => polymerOfKind(labels(), 'protein')],
  ['nucleic', (labels) => polymerOfKind(labels(), 'nucleic')],
  ['hetero', (labels) => neither(inPolymer(labels()))],
  ['ligand', (labels) => neither(inPolymer(labels()), ofKind(labels(), 'water'))],
  ['water', (labels) => ofKind(labels(), 'water')],
  ['hydrogens', (labels) => anyCase(labels().elements, ['H', 'D'])],
  ['backbone', (labels) => chainPart(labels(), true)],
  ['sidechain', (labels) => chainPart(labels(), false)],
]);

// prettier-ignore
export const SYNONYMS = new Map(Object.entries({
  '&': 'and', '|': 'or', '!': 'not', '*': 'all', 'c.': 'chain', 'r.': 'resn', resname: 'resn', 'n.': 'name',
  'e.': 'elem', element: 'elem', symbol: 'elem', 'i.': 'resi', resid: 'resi', 'br.': 'byres', 'w.': 'within',
  'a.': 'around', 'polymer.protein': 'protein', 'polymer.nucleic': 'nucleic', hetatm: 'hetero', solvent: 'water',
  hydro: 'hydrogens', hydrogen: 'hydrogens', 'h.': 'hydrogens', 'bb.': 'backbone', 'sc.': 'sidechain',
}));
