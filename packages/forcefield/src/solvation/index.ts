export { solvationParameters } from './parameters';
export type { SolvationOptions, SolvationParameters } from './parameters';
