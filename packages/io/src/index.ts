export { MOST_INPUT_BYTES } from './bytes';
export { readInput, readStructure } from './read';
export type { Input } from './read';
export type { Structure, StructureFormat } from './structure';
export * from './maps';
export * from './plot';
