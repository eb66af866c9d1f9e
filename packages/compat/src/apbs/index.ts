export type { DeckMap } from './outcome';
export { runApbsDeck } from './run';
export type { DeckOptions, DeckResult } from './run';
