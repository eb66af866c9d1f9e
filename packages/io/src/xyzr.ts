import { InputError } from '@solvkit/core';
import type { Lines } from './lines';
import { Sites } from './sites';
import type { ModelReader } from './sites';
import { AXES, RADIUS } from './text';

const HASH = 35;

/** Rows of x, y, z and radius. Further columns, blank lines and lines that start with # are passed over. */
export function xyzrModels(lines: Lines): ModelReader {
  return () => {
    const sites = new Sites(['radii']);
    while (lines.advance()) {
      const count = lines.split();
      // A spreadsheet's #DIV/0! or #N/A is a bad value, and no comment.
      if (count === 0 || (lines.bytes[lines.words[0]] === HASH && !/^#([A-Z/0]+[!?]|N\/A)$/.test(lines.word(0))))
        continue;
      if (count < 4)
        throw new InputError(`expected x, y, z and radius with spaces between, but found ${count} of them`);
      const atom = sites.add();
      for (let axis = 0; axis < 3; axis++) sites.positions[3 * atom + axis] = lines.field(AXES[axis], axis);
      sites.radii[atom] = lines.field(RADIUS, 3);
    }
    return sites.finish(1);
  };
}
