// GRO, XYZ, MOL2 and SDF: formats that say how many atoms follow.
import { InputError, LIMITS, residueKind } from '@solvkit/core';
import { elementGuesser, knownElement, SYMBOLS } from './elements';
import type { Lines } from './lines';
import { HETATM, Sites, tooManyAtoms } from './sites';
import type { ModelReader } from './sites';
import { AXES, CHARGE, checkField, parseField, quote, readField } from './text';

/** The residue of atoms whose format names none. */
const LIGAND = 'UNL';

function readCount(text: string): number {
  if (!/^\s*\d+\s*$/.test(text) || Number(text) === 0)
    throw new InputError(`expected the number of atoms, not ${quote(text)}`);
  if (Number(text) > LIMITS.atoms) throw tooManyAtoms();
  return Number(text);
}

function nextLine(lines: Lines, expected: string): void {
  if (!lines.advance()) throw new InputError(`the file ends before ${expected}; is it cut short?`);
}

function needWords(lines: Lines, least: number, layout: string): number {
  const count = lines.split();
  if (count < least) throw new InputError(`expected ${layout}, but found ${count} fields`);
  return count;
}

function addPosition(lines: Lines, sites: Sites, firstWord: number): number {
  const atom = sites.add();
  for (let axis = 0; axis < 3; axis++) sites.positions[3 * atom + axis] = lines.field(AXES[axis], firstWord + axis);
  return atom;
}

/** Labels the latest atom as part of a ligand, and names it by its element and its turn: C1, C2, O1. */
function ligandLabeller(sites: Sites): (symbol: string) => void {
  const turns = new Map<string, number>();
  return (symbol) => {
    const element = knownElement(symbol) ?? symbol;
    turns.set(element, (turns.get(element) ?? 0) + 1);
    sites.label(`${element.toUpperCase()}${turns.get(element)}`, element, LIGAND, '', 1, '');
    sites.flags[sites.count - 1] = HETATM;
  };
}

/** Numbers the models that `read` gives, until only white space is left. */
function numbered(lines: Lines, read: (model: number) => ReturnType<ModelReader>): ModelReader {
  let model = 0;
  return () => {
    if (lines.exhausted()) return undefined;
    const records = read(model + 1);
    model++;
    return records;
  };
}

/** GROMACS: fixed columns in nm, as wide as the decimal points are apart. */
export function groModels(lines: Lines): ModelReader {
  const guessElement = elementGuesser();
  return numbered(lines, (model) => {
    lines.advance();
    nextLine(lines, 'the number of atoms');
    const count = readCount(lines.text());
    const sites = new Sites();
    let [width, residue, flags] = [0, '', 0];
    while (sites.count < count) {
      nextLine(lines, 'its last atom');
      width ||= (/^.{20}[^.]*\.([^.]*)\./.exec(lines.text())?.[1].length ?? 7) + 1;
      const { bytes, start, end } = lines;
      if (end - start < 20 + 3 * width)
        throw new InputError('the line ends before its coordinates do; is the file cut short?');
      const atom = sites.add();
      for (let axis = 0, from = start + 20; axis < 3; axis++, from += width) {
        const angstroms = Math.round(1e10 * readField(AXES[axis], bytes, from, from + width)) / 1e9;
        sites.positions[3 * atom + axis] = checkField(AXES[axis], angstroms);
      }
      const [number, residueName, name] = [Number(lines.column(1, 5)), lines.column(6, 10), lines.column(11, 15)];
      if (!Number.isInteger(number))
        throw new InputError(`the residue number is ${quote(lines.column(1, 5))}, not a number`);
      if (residueName !== residue) [residue, flags] = [residueName, residueKind(residueName) === 'other' ? HETATM : 0];
      sites.label(name, guessElement(residue, name), residue, '', number, '');
      sites.flags[atom] = flags;
    }
    sites.guessedElements = true;
    nextLine(lines, 'the box');
    if (![3, 9].includes(lines.split())) throw new InputError(`expected the box after ${count} atoms`);
    return sites.finish(model);
  });
}

/** A count, a comment, and rows of an element or an atomic number with x, y and z. */
export function xyzModels(lines: Lines): ModelReader {
  return numbered(lines, (model) => {
    do lines.advance();
    while (lines.split() === 0);
    const count = readCount(lines.text());
    nextLine(lines, 'the comment line');
    const sites = new Sites();
    const label = ligandLabeller(sites);
    const guessElement = elementGuesser();
    while (sites.count < count) {
      nextLine(lines, 'its last atom');
      needWords(lines, 4, 'an element, x, y and z');
      addPosition(lines, sites, 1);
      const word = lines.word(0);
      const element = knownElement(word) ?? SYMBOLS[Number(word) - 1];
      sites.guessedElements ||= !element;
      label(element ?? guessElement(LIGAND, word));
    }
    return sites.finish(model);
  });
}

/** Tripos MOL2. Its partial charges are taken unless it says that it has none, or all are zero. */
export function mol2Models(lines: Lines): ModelReader {
  const guessElement = elementGuesser();
  return numbered(lines, (model) => {
    do if (!lines.advance()) return undefined;
    while (!lines.text().trimStart().startsWith('@<TRIPOS>MOLECULE'));
    nextLine(lines, "the molecule's name");
    nextLine(lines, 'the number of atoms');
    const count = readCount(lines.split() > 0 ? lines.word(0) : '');
    let charged = true;
    for (; !lines.text().includes('@<TRIPOS>ATOM'); nextLine(lines, 'its atoms'))
      charged &&= !lines.text().includes('NO_CHARGES');
    const sites = new Sites(['charges']);
    let withCharge = 0;
    while (sites.count < count) {
      nextLine(lines, 'its last atom');
      if (lines.split() === 0 || lines.startsWith('#')) continue;
      const words = needWords(lines, 6, `atom ${sites.count + 1} of ${count}, with number, name, x, y, z and type`);
      const atom = addPosition(lines, sites, 2);
      const [name, type, group] = [lines.word(1), lines.word(5), words > 7 ? lines.word(7) : LIGAND];
      // A residue is written with its number: ALA12.
      const [, stem, digits] = /^([A-Za-z]+|\w{3})(\d{1,9})$/.exec(group) ?? [];
      const split = stem !== undefined && (group.length > 3 || residueKind(stem) !== 'other');
      const residue = split ? stem : group;
      // SYBYL's types start with the element. GAFF's are in lower case, and its ca is a carbon.
      const element = /^[A-Z][a-z]?(\.|$)/.test(type) ? knownElement(type.split('.')[0]) : undefined;
      sites.guessedElements ||= !element;
      const number = split ? Number(digits) : (words > 6 && parseInt(lines.word(6), 10)) || 1;
      sites.label(name, element ?? guessElement(residue, name), residue, '', number, '');
      sites.flags[atom] = residueKind(residue) === 'other' ? HETATM : 0;
      if (words > 8) withCharge++;
      if (withCharge > 0 && withCharge <= atom) throw new InputError('some atoms have a charge and some have none');
      sites.charges[atom] = words > 8 ? lines.field(CHARGE, 8) : 0;
    }
    const records = sites.finish(model);
    return charged && records?.charges?.some(Boolean) ? records : records && { ...records, charges: undefined };
  });
}

function readV3000(lines: Lines, sites: Sites): void {
  const label = ligandLabeller(sites);
  while (!/^M +V30 +BEGIN ATOM/.test(lines.text())) nextLine(lines, 'its atoms');
  for (nextLine(lines, 'its atoms'); !/^M +V30 +END/.test(lines.text()); nextLine(lines, 'its last atom')) {
    needWords(lines, 7, 'M V30, a number, an element, x, y and z');
    addPosition(lines, sites, 4);
    label(lines.word(3));
    while (lines.text().trimEnd().endsWith('-')) nextLine(lines, 'its last atom');
  }
}

/** MDL's molfiles, V2000 and V3000, one or many. */
export function sdfModels(lines: Lines): ModelReader {
  return numbered(lines, (model) => {
    for (let line = 0; line < 4; line++) nextLine(lines, 'the counts line');
    const sites = new Sites();
    if (lines.text().includes('V3000')) readV3000(lines, sites);
    else {
      const [count, label] = [readCount(lines.column(1, 3)), ligandLabeller(sites)];
      while (sites.count < count) {
        nextLine(lines, 'its last atom');
        const atom = sites.add();
        AXES.forEach(
          (axis, k) => (sites.positions[3 * atom + k] = parseField(axis, lines.column(10 * k + 1, 10 * k + 10))),
        );
        if (!lines.column(32, 34)) throw new InputError('the element is missing; is the file cut short?');
        label(lines.column(32, 34));
      }
    }
    while (lines.advance() && !lines.startsWith('$$$$'));
    return sites.finish(model);
  });
}
