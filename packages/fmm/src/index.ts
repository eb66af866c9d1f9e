export { planSum, sumSteps } from './plan';
export type { Strengths, SumOptions, SumPlan, Sums } from './plan';
