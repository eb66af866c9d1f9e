// A method of your own: the accessible volume by throwing darts. It needs nothing installed.
//   solvkit compare protein.pdb --plugin examples/plugin

const DARTS_AT_ONCE = 20_000;

/** Picks a ball by its volume and a point in it. The union's volume is the balls' total times the mean of 1/cover. */
async function solve({ problem: { solute }, options }, { signal, onProgress }) {
  const { positions } = solute;
  const radii = solute.radii.map((radius) => radius + solute.probe);
  let [total, state] = [0, options.seed];
  const totals = radii.map((radius) => (total += (4 / 3) * Math.PI * radius ** 3));
  // Park and Miller's generator.
  const random = () => (state = (48271 * state) % 0x7fffffff) / 0x7fffffff;

  function throwDart() {
    const pick = random() * total;
    const ball = totals.findIndex((sum) => sum >= pick);
    let offset;
    do offset = [0, 1, 2].map(() => 2 * random() - 1);
    while (Math.hypot(...offset) > 1);
    const [x, y, z] = offset.map((step, axis) => positions[3 * ball + axis] + radii[ball] * step);
    let cover = 1;
    for (let i = 0; i < radii.length; i++) {
      const squared = (x - positions[3 * i]) ** 2 + (y - positions[3 * i + 1]) ** 2 + (z - positions[3 * i + 2]) ** 2;
      if (i !== ball && squared < radii[i] ** 2) cover++;
    }
    return total / cover;
  }

  for (let darts = 0, sum = 0, squares = 0; ;) {
    for (const end = darts + DARTS_AT_ONCE; darts < end; darts++) {
      const score = throwDart();
      [sum, squares] = [sum + score, squares + score ** 2];
    }
    const value = sum / darts;
    const uncertainty = Math.sqrt(Math.max(0, squares / darts - value ** 2) / (darts - 1));
    if (uncertainty <= options.tolerance * value)
      return { quantities: { volume: { value, uncertainty } }, details: { darts } };
    onProgress?.({ stage: 'throwing', fraction: ((options.tolerance * value) / uncertainty) ** 2 });
    // A pause lets Ctrl-C and the page's cancel button through.
    await new Promise((resume) => globalThis.setTimeout(resume));
    signal?.throwIfAborted();
  }
}

export default {
  id: 'darts',
  package: 'solvkit-plugin-darts',
  summary: 'The accessible volume by random points',
  sources: [],
  quantities: ['volume'],
  options: {
    tolerance: { type: 'number', default: 0.005, min: 1e-5, max: 1, help: 'the relative standard error to reach' },
    seed: { type: 'integer', default: 1, min: 1, max: 2 ** 31 - 2, help: 'the same seed gives the same answer' },
  },
  solutes: ['molecule'],
  needsCharges: false,
  accuracy: 'numerical',
  cost: ({ problem, options }) => ({
    seconds: (1e-8 * problem.solute.radii.length) / options.tolerance ** 2,
    bytes: 0,
  }),
  load: async () => solve,
};
