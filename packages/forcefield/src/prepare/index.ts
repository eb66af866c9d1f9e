export { PREPARE_OPTIONS } from './options';
export type { LigandSource, PrepareOptions } from './options';
export { prepareMolecule } from './prepare';
export type { PreparedMolecule, PreparedResidue } from './prepare';
