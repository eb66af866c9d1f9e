export { judge } from './agreement';
export type { Discrepancy, Verdict } from './agreement';
export type * from './artifacts';
export { compareMethods, comparisonToJson, convertComparison, judgeAll, planComparison } from './compare';
export type { CompareContext, CompareRequest, Comparison, ComparisonJson, Skipped } from './compare';
export { drive, finish, inChunks } from './context';
export type { Context, Estimate, Progress, RunningEstimate, Steps } from './context';
export * as display from './display';
export {
  CancelledError,
  ComputationError,
  InputError,
  isSolvkitError,
  NotApplicableError,
  pointOnCharge,
  SolvkitError,
} from './errors';
export type { ErrorCode } from './errors';
export { defineMethod } from './method';
export type { Accuracy, AnyMethod, Cost, Job, Method, Solution, SoluteKind, Solver } from './method';
export { checkAtoms, describeAtom, LIMITS, residueStarts, takeAtoms } from './molecule';
export type * from './molecule';
export { describeOption, parseOption, resolveOptions } from './options';
export type {
  BooleanOption,
  ChoiceOption,
  NumberOption,
  OptionSpec,
  OptionSpecs,
  OptionValue,
  OptionValues,
  TextOption,
} from './options';
export { parseComparison } from './parse-comparison';
export { parseProblem } from './parse-problem';
export type { PreparableProblem } from './preparation';
export { atomCount, MEDIUM_FIELDS, SOLUTE_FIELDS } from './problem';
export type * from './problem';
export { entriesOf, largestEntry } from './quantities';
export type { Quantity, StandardQuantity, Value } from './quantities';
export { Registry } from './registry';
export { byNames, isMainChain, residueKind, standardAtom, standardResidue } from './residues';
export type { ResidueKind } from './residues';
export { convertEnergies, resultToJson, settingsOf } from './result';
export type { Plan, Refusal, SolveRequest } from './registry';
export type * from './result';
export { COULOMB, debyeKappa, ENERGY_UNITS, energyFactor, GAS_CONSTANT, KILOJOULES_PER_KILOCALORIE } from './units';
export type { EnergyUnit } from './units';
