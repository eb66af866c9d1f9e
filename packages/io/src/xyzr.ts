import { InputError } from '@solvkit/core';
import type { Structure } from './structure';
import { forEachLine, readField } from './text';

/** Rows of x, y, z and radius. Further columns, blank lines and lines that start with # are passed over. */
export function parseXyzr(text: string): Structure {
  const [positions, radii]: number[][] = [[], []];
  forEachLine(text, (line) => {
    const fields = line.trim().split(/\s+/);
    if (fields[0] === '' || fields[0].startsWith('#')) return;
    if (fields.length < 4)
      throw new InputError(`expected x, y, z and radius with spaces between, but found ${fields.length} of them`);
    positions.push(readField('x', fields[0]), readField('y', fields[1]), readField('z', fields[2]));
    radii.push(readField('radius', fields[3]));
  });
  return { format: 'xyzr', positions: new Float64Array(positions), radii: new Float64Array(radii), warnings: [] };
}
