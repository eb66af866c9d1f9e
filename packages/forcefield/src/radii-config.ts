import { InputError, LIMITS } from '@solvkit/core';

/** Radii in Å, and which atoms are polar, by residue and atom name. */
export interface RadiusSet {
  readonly name: string;
  lookUp(residueName: string, atomName: string): { readonly radius: number; readonly polar: boolean } | undefined;
}

/** Reads FreeSASA's configuration files: `name:`, `types:` with a radius and a class each, and `atoms:` with a type. */
export function parseRadiiConfig(text: string, file = 'the radii'): RadiusSet {
  const types = new Map<string, { radius: number; polar: boolean }>();
  const atoms = new Map<string, { type: string; line: number }>();
  const fault = (line: number, what: string) => new InputError(`${file}: line ${line}: ${what}`);
  let [section, name] = ['', 'no-name-given'];
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const words = line.split('#')[0].trim().split(/\s+/).filter(Boolean);
    if (['name:', 'types:', 'atoms:'].includes(words[0])) section = words.shift() ?? '';
    if (words.length === 0) return;
    if (section === 'name:') name = words[0];
    else if (section === 'types:') {
      const [type, radius, polarity = ''] = words;
      if (!(Number(radius) >= 0 && Number(radius) <= LIMITS.radius) || !/^a?polar$/i.test(polarity))
        throw fault(index + 1, `expected a type, a radius from 0 to ${LIMITS.radius}, and polar or apolar`);
      if (!types.has(type)) types.set(type, { radius: Number(radius), polar: /^p/i.test(polarity) });
    } else if (section === 'atoms:' && words.length >= 3) {
      const key = `${words[0]} ${words[1]}`;
      if (!atoms.has(key)) atoms.set(key, { type: words[2], line: index + 1 });
    } else
      throw fault(index + 1, section ? 'expected a residue, an atom and a type' : 'expected name:, types: or atoms:');
  });
  if (atoms.size === 0) throw new InputError(`${file}: there is no atoms: section`);
  for (const { type, line } of atoms.values())
    if (!types.has(type)) throw fault(line, `the type ${type.slice(0, 30)} is not under types:`);
  return {
    name,
    lookUp: (residue, atom) => types.get((atoms.get(`${residue} ${atom}`) ?? atoms.get(`ANY ${atom}`))?.type ?? ''),
  };
}
