import { assertClose, folderWith, solvkit } from '#testing';
import { expect, test } from 'vitest';

test("a molecule's test values are those of the problem that is saved with them", () => {
  const cwd = folderWith({
    'a.pqr': 'ATOM 1 C X 1 10 0 0 1.0 2.0\nATOM 2 O X 1 10 3 4 -0.5 2.0\n',
    'nodes.csv': 'x,y,z\n0.1,0.2,0.3\n1.5,0,0\n',
  });
  const { stdout } = solvkit(
    ['reference', 'a.pqr', '--nonlocal', '1', '--points', 'nodes.csv', '--save-problem', 'p.json'],
    { cwd },
  );
  const rows = stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').slice(3, 6).map(Number));
  const { quantities } = solvkit(
    ['run', 'p.json', '--points', 'nodes.csv', '-q', 'potential,reactionPotential,convolution', '--json'],
    { cwd },
  ).json;
  Object.values(quantities).forEach(({ value }, k) =>
    assertClose(
      rows.map((row) => row[k]),
      value,
      { relative: 1e-14 },
    ),
  );
  expect(solvkit(['reference', 'p.json', '--grid', '3'], { cwd }).stdout.trim().split('\n')).toHaveLength(28);
});
