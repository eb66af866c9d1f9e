import { TEMPLATES } from './data/templates';
import type { Vector } from './vectors';

export interface TemplateAtom {
  readonly name: string;
  /** In an ideal residue. */
  readonly at: Vector;
  /** The heavy atoms bonded to it. */
  readonly bonds: readonly string[];
  /** All that it carries in any protonation state. */
  readonly hydrogens: readonly string[];
}

/** A residue's heavy atoms by name, as they are in the middle of a chain. */
export type Template = ReadonlyMap<string, TemplateAtom>;

const parsed = new Map<string, Template>();

function parseAtom(row: string): [string, TemplateAtom] {
  const [name, x, y, z, ...bonded] = row.split(' ');
  const [bonds, hydrogens] = [false, true].map((light) => bonded.filter((other) => other.startsWith('H') === light));
  return [name, { name, at: [Number(x), Number(y), Number(z)], bonds, hydrogens }];
}

export const hasTemplate = (residue: string): boolean => Object.hasOwn(TEMPLATES, residue);

export function templateOf(residue: string): Template {
  let template = parsed.get(residue);
  if (!template) parsed.set(residue, (template = new Map(TEMPLATES[residue].split(',').map(parseAtom))));
  return template;
}
