import { InputError } from '@solvkit/core';
import type { MapArtifact } from '@solvkit/core';

/** A map's first node, steps and counts. Throws an `InputError` unless its nodes are evenly spaced and its values finite. */
export function latticeOf({ axes, values }: MapArtifact): Record<'origin' | 'steps' | 'counts', number[]> {
  const counts = axes.map((nodes) => nodes.length);
  const steps = axes.map((nodes) => (nodes[nodes.length - 1] - nodes[0]) / (nodes.length - 1));
  for (const [k, nodes] of axes.entries()) {
    if (!(steps[k] > 0) || nodes.some((x, i) => !(Math.abs(x - nodes[0] - i * steps[k]) <= 1e-6 * steps[k])))
      throw new InputError(`a map file needs two or more evenly spaced nodes along ${'xyz'[k]}`);
  }
  if (values.length !== counts[0] * counts[1] * counts[2])
    throw new InputError(`a map of ${counts.join(' × ')} nodes cannot have ${values.length} values`);
  for (let i = 0; i < values.length; i++)
    if (!Number.isFinite(values[i])) throw new InputError(`value ${i} of the map is ${values[i]}`);
  return { origin: axes.map((nodes) => nodes[0]), steps, counts };
}

/** One line of plain ASCII that says what a map shows. */
export const captionOf = ({ unit }: MapArtifact, title: string): string =>
  `${title}${unit ? ` (${unit})` : ''}`
    .replaceAll('·', ' ')
    .replaceAll('Å', 'A')
    .replaceAll('³', '^3')
    .replace(/[^ -~]/g, '?');
