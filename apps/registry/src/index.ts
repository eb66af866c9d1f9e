export { MOST_INPUT_BYTES } from '@solvkit/io';
export { FILE_FIELDS, loadProblem, loadRadii, problemFromStructure, readOptionsOf } from './load';
export type { LoadOptions } from './load';
export { compare, createRegistry, solve } from './methods';
export { PREPARE_FIELDS } from './preparation';
