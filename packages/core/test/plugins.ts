import { defineMethod, parseProblem } from '../src';

export const TWO_ATOMS = parseProblem({
  solute: {
    kind: 'molecule',
    atoms: [
      [0, 0, 0, 1],
      [5, 0, 0, 1],
    ],
  },
});

/** A method that gives these estimates, whatever the problem. */
export function fixed(id, estimates, more = {}) {
  return defineMethod({
    id,
    package: 'test',
    summary: '',
    sources: [],
    quantities: Object.keys(estimates),
    options: {},
    solutes: ['molecule'],
    needsCharges: false,
    accuracy: 'exact',
    cost: () => ({ seconds: 1, bytes: 1 }),
    load: async () => async () => ({ quantities: estimates }),
    ...more,
  });
}
