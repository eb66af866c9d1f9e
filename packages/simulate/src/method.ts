// The light entry: declarations of options, for help and forms, without the code that takes them.
export { ENERGY_OPTIONS, MINIMIZER_OPTIONS, SEARCH_OPTIONS } from './torsion/options';
export { DYNAMICS_OPTIONS, ION } from './water/options';
