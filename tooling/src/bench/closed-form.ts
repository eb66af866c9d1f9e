import { DECK_MEDIUM } from '../peer-inputs';
import { printTable, target } from '../study';
import type { Study } from '../study';
import { inCheckout } from '../system';
import { GNU_TIME, race, ratio, seconds, solvkit } from '../timing';

export default {
  title: "The energy by `alpb` beside `fd`'s default, each in a new process on one thread",
  needs: { [GNU_TIME]: 'time' },
  async run(setting) {
    const file = setting.file ?? inCheckout('examples/1ubq.pqr');
    const runs = race(
      ['fd', 'alpb'].map((id) => solvkit('run', file, '-m', id, ...DECK_MEDIUM, '--json')),
      setting,
    );
    const results = runs.map(({ output }) => JSON.parse(output));
    printTable(
      [`${results[0].atoms} atoms`, 'kcal/mol', 'solve', 'ratio'],
      results.map(({ method, quantities, seconds: solve }) => [
        method,
        quantities.polarEnergy.value.toFixed(1),
        seconds(solve),
        ratio(solve, results[0].seconds),
      ]),
    );
    target('the solve over that of `fd`', results[1].seconds / results[0].seconds, 'at most', 0.2);
  },
} satisfies Study;
