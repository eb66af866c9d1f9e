import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, solvkit } from '#testing';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';

const PQR = `ATOM      1  <b> <i>     1       0.000   0.000   0.000  0.5000 1.6000
ATOM      2  <u> <i>     1       1.100   1.300   0.700 -0.5000 1.8000
`;

function report(files, ...args) {
  const cwd = folderWith(files);
  const { status, stdout } = solvkit(['compare', Object.keys(files)[0], ...args, '--report', 'out.html'], { cwd });
  const html = readFileSync(join(cwd, 'out.html'), 'utf8');
  return { status, stdout, html, document: parseHTML(html).document };
}

test("a report holds the terminal's table and the plots, and needs nothing else", () => {
  const name = '<script>alert(1) & "more".pqr';
  const { status, stdout, html, document } = report(
    { [name]: PQR },
    '-q',
    'area,atomAreas,polarEnergy',
    '--units',
    'kJ/mol',
  );
  expect(status).toBe(0);
  const words = (text) => text.trim().split(/\s+/).join(' ');
  const rows = [...document.querySelectorAll('tr')].map((row) =>
    words([...row.children].map((cell) => cell.textContent).join(' ')),
  );
  expect(rows).toEqual(stdout.split('\n\n')[1].split('\n').map(words));
  const figures = [...document.querySelectorAll('svg[role=img]')].map((svg) => svg.getAttribute('aria-label'));
  expect(figures).toEqual(
    expect.arrayContaining(
      [
        /^Polar solvation energy \(kJ\/mol\): fd -/,
        /^Accessible area, error against time/,
        /Largest: .*<[bu]> of <i> 1/,
      ].map((pattern) => expect.stringMatching(pattern)),
    ),
  );
  expect(document.querySelector('h1').textContent).toBe(name);
  expect(document.querySelectorAll('script, b, i, u, link, [src], [href]')).toHaveLength(0);
  expect(html).not.toMatch(/NaN|undefined|@import|url\((?!#)/);
});

test('a disagreement is reported, and keeps its exit status', () => {
  const plugin = `export default { id: 'wrong', package: '', summary: '', sources: [], quantities: ['area'], options: {},
    solutes: ['molecule'], needsCharges: false, accuracy: 'exact', cost: () => ({ seconds: 0, bytes: 0 }),
    load: async () => async () => ({ quantities: { area: { value: 1 } } }) };`;
  const { status, document } = report(
    { 'a.pqr': PQR, 'wrong.mjs': plugin },
    '--plugin',
    'wrong.mjs',
    '-m',
    'power-diagram,wrong',
  );
  expect(status).toBe(4);
  expect(document.querySelector('.conclusion.disagree').textContent).toContain('DISAGREE on accessible area');
});

test.each([
  ['a.pqr', 'it is the input'],
  ['nowhere/out.html', 'its folder does not exist'],
])('a report to %s is refused before any work', (path, reason) => {
  const cwd = folderWith({ 'a.pqr': PQR });
  const run = solvkit(['compare', 'a.pqr', '--report', path], { cwd });
  expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(reason) });
  expect([readdirSync(cwd), readFileSync(join(cwd, 'a.pqr'), 'utf8')]).toEqual([['a.pqr'], PQR]);
});
