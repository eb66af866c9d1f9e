/** Symbols that begin no name of a carbon, hydrogen, nitrogen, oxygen, phosphorus or sulphur in common use. */
const UNMISTAKABLE = /^(BR|CL|CU|FE|LI|MG|MN|MO|NI|SE|ZN|AL|AS|AU)(?![A-Z])/;

/** "FE" as "Fe". */
export function tidySymbol(symbol: string): string {
  return symbol.length < 2 ? symbol.toUpperCase() : symbol[0].toUpperCase() + symbol.slice(1).toLowerCase();
}

/**
 * The element of an atom whose file names none. Columns cannot be trusted for this, since programs align names as
 * they please: CA is calcium only in a residue of that name, and HG mercury likewise.
 */
export function guessElement(atomName: string, residueName: string): string {
  const letters = (text: string) => /[A-Z]+/.exec(text.toUpperCase())?.[0] ?? '';
  const name = letters(atomName);
  if (name.length <= 2 && name === letters(residueName) && !/\d[A-Z]/.test(residueName)) return tidySymbol(name);
  return tidySymbol(UNMISTAKABLE.exec(name)?.[1] ?? name.slice(0, 1));
}
