export { FREESASA_USAGE, parseFreesasaArguments } from './arguments';
export type { FreesasaSettings } from './arguments';
export { runFreesasa } from './run';
export type { FreesasaFiles } from './run';
