export type { Constraint } from './constraints/rules';
export { explicitHessian, reverseSchur } from './optimize';
export type { ChargeProblem, HessianOptions, SchurOptions } from './optimize';
export type { BindingTerms, Measured, OptimalCharges } from './result';
