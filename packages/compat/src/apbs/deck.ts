import { InputError } from '@solvkit/core';
import { readElec } from './elec';
import type { Elec, Remarks } from './elec';
import { brief, Tokens } from './tokens';

const MOST_CHARACTERS = 1e7;

/** A sum of the energies of ELEC sections, each given by its place in `Deck.sections`. */
export type Print = readonly { readonly sign: 1 | -1; readonly section: number }[];

export interface Deck extends Remarks {
  /** A PDB file takes its charges and radii from `parameters`. */
  readonly molecules: { readonly format: string; readonly path: string }[];
  parameters?: string;
  /** Those that cannot be run have no `elec`. */
  readonly sections: { readonly name?: string; readonly elec?: Elec }[];
  readonly prints: Print[];
}

/** How many paths follow the format, for each thing that READ can name. */
const PATHS = new Map([
  ['mol', 1],
  ['parm', 1],
  ['charge', 1],
  ['kappa', 1],
  ['pot', 1],
  ['mesh', 1],
  ['diel', 3],
]);

function readInputs(tokens: Tokens, deck: Deck): void {
  for (let kind; (kind = tokens.word('"end"')) !== 'end';) {
    const length = PATHS.get(kind);
    if (!length) throw tokens.fault(`read does not know "${brief(kind)}"; is its "end" missing?`);
    const format = tokens.word('a format');
    const [path] = Array.from({ length }, () => tokens.text("a file's name"));
    if (kind === 'mol') deck.molecules.push({ format, path });
    if (kind === 'parm' && format === 'flat') deck.parameters = path;
    else if (kind !== 'mol' || (format !== 'pqr' && format !== 'pdb'))
      deck.unsupported.push(`${tokens.place}: read ${kind} ${brief(format)}`);
  }
}

function readPrint(tokens: Tokens, deck: Deck): void {
  const what = tokens.text('what to print');
  if (!['elecenergy', 'energy'].includes(what.toLowerCase())) {
    deck.unsupported.push(`${tokens.place}: print ${brief(what)}`);
    return tokens.skipSection();
  }
  const terms: Print[number][] = [];
  for (let operator = '+'; operator !== 'end'; operator = tokens.word('"end"')) {
    if (operator !== '+' && operator !== '-') throw tokens.fault(`print needs +, - or end, not "${brief(operator)}"`);
    const name = tokens.word('an elec section');
    const section = /^\d+$/.test(name)
      ? Number(name) - 1
      : deck.sections.findIndex((known) => known.name?.toLowerCase() === name);
    if (!deck.sections[section]) throw tokens.fault(`there is no elec section "${brief(name)}" before this print`);
    const { elec } = deck.sections[section];
    if (elec && (elec.calcenergy === 'no' || elec.type === 'mg-dummy'))
      throw tokens.fault(`elec section "${brief(name)}" computes no energy; give it calcenergy total`);
    terms.push({ sign: operator === '+' ? 1 : -1, section });
  }
  if (terms.every(({ section }) => deck.sections[section].elec)) deck.prints.push(terms);
  else deck.unsupported.push(`${tokens.place}: print ${what}, of a section that cannot be run`);
}

function readSection(tokens: Tokens, deck: Deck): void {
  const name = tokens.accept('name') ? tokens.text("the section's name") : undefined;
  let elec = readElec(tokens, deck);
  const previous = deck.sections.at(-1);
  if (elec?.bcfl === 'focus') {
    if (!previous || !elec.gcent) throw tokens.fault('bcfl focus needs mg-manual, after a section with a larger grid');
    if (previous.elec?.type === 'mg-para' || previous.elec?.type === 'mg-dummy')
      throw tokens.fault(`bcfl focus cannot follow ${previous.elec.type}`);
    if (!previous.elec) {
      deck.unsupported.push(`${elec.place}: bcfl focus, on a section that cannot be run`);
      elec = undefined;
    }
  }
  const numbers = [elec?.mol, elec?.gcent, elec?.cgcent, elec?.fgcent];
  const absent = numbers.find((mol) => typeof mol === 'number' && mol > deck.molecules.length);
  if (absent) throw tokens.fault(`there is no mol ${absent}: the deck has read ${deck.molecules.length}`);
  deck.sections.push({ name, elec });
}

/** Reads an APBS input deck. Faults throw an `InputError` with their line; what is not supported is listed. */
export function parseDeck(text: string, name: string): Deck {
  if (text.length > MOST_CHARACTERS)
    throw new InputError(`${name} is larger than a deck's limit of ${MOST_CHARACTERS / 1e6} MB`);
  const tokens = new Tokens(text, name);
  const deck: Deck = { molecules: [], sections: [], prints: [], unsupported: [], warnings: [] };
  while (tokens.peek() !== undefined && !tokens.accept('quit')) {
    const word = tokens.word('a section');
    if (word === 'read') readInputs(tokens, deck);
    else if (word === 'elec') readSection(tokens, deck);
    else if (word === 'print') readPrint(tokens, deck);
    else if (word === 'apolar') {
      deck.unsupported.push(`${tokens.place}: apolar`);
      tokens.skipSection();
    } else throw tokens.fault(`a deck has read, elec, apolar, print and quit, not "${brief(word)}"`);
  }
  if (deck.sections.length + deck.unsupported.length === 0) throw new InputError(`${name} has no elec section`);
  return deck;
}
