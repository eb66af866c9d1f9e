export { MOST_INPUT_BYTES } from '@solvkit/io';
export { loadProblem } from './load';
export type { LoadOptions } from './load';
export { compare, createRegistry, solve } from './methods';
