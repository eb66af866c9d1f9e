import { display } from '@solvkit/core';
import { nameOf } from './files';

/** Two lines that say what was computed on, and under which settings, for an input given by its path. */
export const heading: typeof display.heading = (path, ...rest) => display.heading(nameOf(path), ...rest);
