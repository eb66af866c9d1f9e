import { byNames } from '@solvkit/core';

/** By atomic number, from 1. */
export const SYMBOLS = (
  'H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr Nb ' +
  'Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au ' +
  'Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf'
).split(' ');

const SPELLINGS = new Map(
  [...SYMBOLS, 'D'].flatMap((symbol) => [symbol, symbol.toUpperCase(), symbol.toLowerCase()].map((as) => [as, symbol])),
);

/** "FE" as "Fe". Nothing, if that is no element. */
export const knownElement = (symbol: string): string | undefined => SPELLINGS.get(symbol);

/** Ions as simulation programs name them, with no HETATM to mark them. */
// prettier-ignore
const IONS = new Map(Object.entries({
  SOD: 'Na', POT: 'K', CLA: 'Cl', CAL: 'Ca', CES: 'Cs', LIT: 'Li', RUB: 'Rb', BAR: 'Ba', NA: 'Na', K: 'K', CL: 'Cl',
  CA: 'Ca', MG: 'Mg', ZN: 'Zn', LI: 'Li', CS: 'Cs', RB: 'Rb', BR: 'Br',
}));

/** The element of a residue that is one such ion: SOD, Na+, ZN2. */
export const ionElement = (residueName: string): string | undefined =>
  IONS.get(residueName.toUpperCase().replace(/\d?[+-]$|(?<=^ZN)2$/, ''));

/** Symbols that begin no name of a carbon, hydrogen, nitrogen, oxygen, phosphorus or sulphur in common use. */
const UNMISTAKABLE = /^(BR|CL|CU|FE|LI|MG|MN|MO|NI|SE|ZN|AL|AS|AU)(?![A-Z])/;

/** Columns cannot be trusted, since programs align names as they please: CA is calcium only in a residue of that name. */
function guess(residueName: string, atomName: string): string {
  const letters = (text: string) => /[A-Z]+/.exec(text.toUpperCase())?.[0] ?? '';
  const name = letters(atomName);
  const alone = name === letters(residueName) && !/\d[A-Z]/.test(residueName);
  const whole = alone ? (ionElement(residueName) ?? knownElement(name)) : undefined;
  const symbol = UNMISTAKABLE.exec(name)?.[1] ?? name.slice(0, 1);
  return whole ?? knownElement(symbol) ?? symbol;
}

/** Gives the element of an atom whose file names none, from its residue's name and its own. */
export const elementGuesser = (): ((residueName: string, atomName: string) => string) => byNames(guess);
