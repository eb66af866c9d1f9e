export type { PlotAxis } from './scale';
export { writePlot } from './svg';
export type { Plot, PlotSeries } from './svg';
