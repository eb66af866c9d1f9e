// The built page in Chromium, beside the built command line.
import { execFileSync } from 'node:child_process';
import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { assertClose, CLI, folderWith, ROOT, solvkit } from '#testing';
import { expect, onTestFinished, test } from 'vitest';
import { download, file, finished, hostStatically, peptide, upload, visit } from './visit';

const PEPTIDE = peptide(readFileSync(`${ROOT}examples/1ubq.pdb`, 'utf8'));
const SPHERE = `${ROOT}examples/sphere.json`;

const savedJson = async (page) => JSON.parse((await download(page, 'JSON')).content);
const tableOf = (page) => page.locator('table.values tr').allInnerTexts();

function expectSameNumbers(ours, theirs) {
  const outline = ({ results, skipped, agree }) => [
    results.map(({ method, warnings }) => [method, warnings]),
    skipped,
    agree,
  ];
  expect(outline(ours)).toEqual(outline(theirs));
  for (const [i, { quantities }] of theirs.results.entries())
    for (const [name, { value, uncertainty = 0, unit }] of Object.entries(quantities)) {
      const own = ours.results[i].quantities[name];
      // The two engines may round exp, pow and the like differently in the last bit, which the solvers carry along.
      const absolute = 1e-9 * Math.max(...[value].flat(2).map(Math.abs));
      assertClose(own.value, value, { absolute });
      assertClose(own.uncertainty ?? 0, uncertainty, { absolute });
      expect(own.unit).toBe(unit);
    }
}

test('a dropped structure is compared unasked, with the numbers of the command line', async (context) => {
  const page = await visit(context, 'picture=off');
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], 'peptide.pdb.gz'));
      return transfer;
    },
    [...gzipSync(PEPTIDE)],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
  await finished(page, 'Independent methods agree on accessible area');
  expect(await page.locator('.notes').innerText()).toContain('prepared with AMBER charges');

  const cwd = folderWith({ 'peptide.pdb': PEPTIDE });
  const theirs = solvkit(['compare', 'peptide.pdb', '--json'], { cwd }).json;
  expectSameNumbers(await savedJson(page), theirs);
  const csv = await download(page, 'CSV');
  const [, , , method, value] = String(csv.content).split('\n')[1].split(',');
  expect([csv.name, method]).toEqual(['peptide-results.csv', theirs.results[0].method]);
  assertClose(Number(value), theirs.results[0].quantities.area.value, { relative: 1e-9 });

  const atoms = (text) => String(text).match(/^ATOM.*/gm);
  expect(atoms((await download(page, 'PQR')).content)).toEqual(
    atoms(solvkit(['prepare', 'peptide.pdb'], { cwd }).stdout),
  );
  solvkit(['map', 'peptide.pdb', '--potential', 'map.dx'], { cwd });
  const numbers = (text) => /data follows([^a-df-z]*)/.exec(text)[1].trim().split(/\s+/).map(Number);
  // The file has seven digits.
  assertClose(
    numbers(String((await download(page, 'OpenDX')).content)),
    numbers(readFileSync(join(cwd, 'map.dx'), 'utf8')),
    { relative: 1e-5 },
  );
  expect(String((await download(page, 'Save SVG: area')).content)).toMatch(/^<svg [^]*xmlns[^]*power-diagram/);
});

test('the form, its link and its command line all give one answer, and names stay text', async (context) => {
  const name = `-it's <img src=x> $(touch pwned).pdb`;
  const page = await visit(context, 'picture=off&methods=power-diagram,alpb', {
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  await upload(page, file(name, PEPTIDE));
  await finished(page, 'No second method checked');
  expect([await page.locator('h1').innerText(), await page.locator('main img').count()]).toEqual([name, 0]);

  const wos = page.getByRole('checkbox', { name: /^wos needs the van der Waals surface/ });
  expect(await wos.isDisabled()).toBe(true);
  await page.getByLabel('Ionic strength').fill('salty');
  await page.getByText('This must be a number from 0 to 100 (mol/L), not "salty"').waitFor();
  await page.getByLabel('Ionic strength').fill('0.2');
  await page.getByText('Surface and ligand').click();
  await page.getByLabel('Surface', { exact: true }).selectOption('vdw');
  await page.getByText('Hydrogens and charges').click();
  await page.getByLabel('Optimize').selectOption('no');
  await page.getByRole('checkbox', { name: 'wos', exact: true }).check();
  await page.getByRole('checkbox', { name: 'Accessible volume', exact: true }).uncheck();
  await page.getByLabel('Energies in').selectOption('kJ/mol');
  await page.getByRole('button', { name: 'Options of wos' }).click();
  await page.getByLabel('Seed').fill('7');
  await page.getByLabel('Seed').press('Enter');
  await finished(page, '0.2 M salt');
  const ours = await savedJson(page);
  expect(ours.results.at(-1)).toMatchObject({ method: 'wos', options: { seed: 7 } });

  const copy = async (button) => {
    await page.getByRole('button', { name: button }).click();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  const script = `solvkit() { "$NODE" "$CLI" "$@"; }; ${await copy('Copy the command')} --json`;
  const env = { NODE: process.execPath, CLI };
  expectSameNumbers(
    ours,
    JSON.parse(execFileSync('/bin/sh', ['-c', script], { cwd: folderWith({ [name]: PEPTIDE }), env, stdio: 'pipe' })),
  );

  const colleague = await visit(context, new URL(await copy('Copy a link')).hash.slice(1));
  await upload(colleague, file('other.pdb', PEPTIDE));
  expectSameNumbers(await savedJson(colleague), ours);
});

test('a saved result opens again, from the page or the command line, and its settings go on', async (context) => {
  const page = await visit(context, 'picture=off&methods=kirkwood,fd&quantities=polarEnergy,potential&units=kT');
  await upload(page, file('sphere.json', readFileSync(SPHERE, 'utf8').replace('[0, 0, 0],', '')));
  const [saved, table] = [await download(page, 'JSON'), await tableOf(page)];

  const later = await visit(context, 'picture=off');
  await upload(later, file(saved.name, saved.content));
  await finished(later, 'This is a saved result');
  expect(await tableOf(later)).toEqual(table);
  expect(await savedJson(later)).toEqual(JSON.parse(saved.content));

  const run = solvkit(['run', SPHERE, '-m', 'kirkwood', '--solute-dielectric', '4', '--units', 'kT', '--json']);
  await upload(later, file('run.json', run.stdout));
  await finished(later, 'permittivity 4 inside');
  await upload(later, SPHERE);
  await finished(later, 'in a sphere of radius 8');
  expectSameNumbers(await savedJson(later), { results: [run.json], skipped: [], agree: null });
});

test('on a static host it works on one thread, and cancelling keeps what has arrived', async (context) => {
  const site = await hostStatically(CLI);
  onTestFinished(site.close);
  // These walks would go on for five minutes.
  const page = await visit(context, 'example=sphere&picture=off&methods=kirkwood,wos&options.wos.tolerance=1e-6', site);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await page.getByText(/wos: .*so far -16/).waitFor();
  await page.getByRole('button', { name: 'Cancel: the comparison' }).click();
  await finished(page, 'wos: cancelled');
  expect((await savedJson(page)).results.map(({ method }) => method)).toEqual(['kirkwood']);

  await page.getByRole('button', { name: 'Options of wos' }).click();
  await page.getByLabel('Tolerance').fill('0.01');
  await page.getByRole('button', { name: 'Compare', exact: true }).click();
  await finished(page, 'Independent methods agree');
  const theirs = solvkit(['compare', 'examples/charge-in-sphere.json', '-m', 'kirkwood,wos', '--json']).json;
  expectSameNumbers(await savedJson(page), theirs);
});

test('bad files and jobs that are too large get a message, and the page lives on', async (context) => {
  const page = await visit(context, 'picture=off&quantities=area');
  const huge = join(folderWith({ 'huge.pdb': '' }), 'huge.pdb');
  truncateSync(huge, 201e6);
  const cases = [
    [file('empty.pdb', ''), /empty\.pdb: /],
    [file('bad.pdb', PEPTIDE.replace('27.340', '<b>x</')), /bad\.pdb.*line 1.*<b>x/],
    [file('cut.json', '{ "solute": '), /cut\.json.*not valid JSON/],
    [file('old.json', '{ "formatVersion": 1, "results": [{}] }'), /old\.json: results\[0\]\.quantities is missing/],
    [`${ROOT}examples/membrane.json`, /needs the file 1ubq\.pqr/],
    [huge, /huge\.pdb is larger than this page's limit of 200 MB/],
    [file('many.xyzr', '0 0 0 1\n'.repeat(500_001)), /500,001 atoms, above this page's limit/],
  ];
  for (const [given, message] of cases) {
    await upload(page, given);
    await page.getByRole('main').getByRole('alert').filter({ hasText: message }).waitFor();
  }
  await upload(page, [
    file('atoms.xyzr', '0 0 0 1.6\n'),
    file('problem.json', '{"solute": {"kind": "molecule", "file": "in/atoms.xyzr"}}'),
  ]);
  await finished(page, (4 * Math.PI * 3 ** 2).toFixed(4));
  expect(await page.getByRole('alert').count()).toBe(0);

  await page.goto(new URL('#example=sphere&picture=off&methods=fd&options.fd.spacing=0.005', page.url()).href);
  await page
    .getByRole('main')
    .getByRole('alert')
    .filter({ hasText: /^fd .*GB/ })
    .waitFor();
});

test('each plot opens from the keyboard, and fits a narrow screen', async (context) => {
  const page = await visit(context, 'picture=off&methods=power-diagram,shrake-rupley&quantities=area', {
    viewport: { width: 360, height: 700 },
  });
  await upload(page, file('peptide.pdb', PEPTIDE));
  await finished(page, 'Independent methods agree');
  const panel = page.getByRole('tabpanel');
  const next = async (description) => {
    await page.getByRole('tab', { selected: true }).press('ArrowRight');
    await panel.getByRole('img', { name: description }).waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  };
  await next(/error against time.*power-diagram \(exact\).*shrake-rupley/);
  await panel.locator('title', { hasText: 'shrake-rupley' }).nth(2).waitFor({ state: 'attached' });

  await next(/Accessible area per atom/);
  await panel.getByLabel('Less').selectOption('lee-richards');
  const cwd = folderWith({ 'peptide.pdb': PEPTIDE });
  const [exact, sliced] = solvkit(
    ['compare', 'peptide.pdb', '-q', 'atomAreas', '-m', 'gauss-bonnet,lee-richards', '--json'],
    { cwd },
  ).json.results.map(({ quantities }) => quantities.atomAreas.value);
  const gaps = exact.map((area, atom) => area - sliced[atom]);
  const worst = gaps.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  await panel.getByText(`Largest: ${Number(worst.toPrecision(2))} Å² at atom ${gaps.indexOf(worst)} (`).waitFor();

  await next(/without salt.*alpb at 1 M/);
  const rows = String((await download(page, 'Save CSV')).content).split('\n');
  const last = rows.findLast((row) => row.startsWith('alpb,')).split(',');
  const { json } = solvkit(['run', 'peptide.pdb', '-m', 'alpb', '--ionic-strength', last[1], '--json'], { cwd });
  assertClose(Number(last[3]), json.quantities.polarEnergy.value, { relative: 1e-9 });
});

test('the surface is drawn, and is linked to the residue table both ways', async (context) => {
  const page = await visit(context, 'methods=alpb', { reducedMotion: 'reduce' });
  await upload(page, file('peptide.pdb', PEPTIDE));
  await page.getByText('Potential 1.4 Å out, by fd (kT/e)').waitFor();
  await page.locator('.stage[aria-busy=false]').waitFor();

  const cwd = folderWith({ 'peptide.pdb': PEPTIDE });
  const { json } = solvkit(['surface', 'peptide.pdb', '--color', 'potential', '--residues', 'out.csv', '--json'], {
    cwd,
  });
  expect(String((await download(page, 'PLY')).content)).toContain(`element vertex ${json.vertices}\n`);
  const rows = String((await download(page, 'Residues as CSV')).content)
    .trim()
    .split('\n')
    .slice(1);
  const means = json.potential.residues.map(({ mean }) => mean);
  assertClose(
    rows.map((row) => Number(row.split(',').at(-1))),
    means,
    { relative: 1e-6 },
  );

  const grid = page.getByRole('grid');
  await grid.getByRole('button', { name: 'Mean potential' }).click();
  const { residue, number } = json.potential.residues[means.indexOf(Math.max(...means))];
  await grid.press('Home');
  await page.locator('.caption', { hasText: `${residue} A ${number}` }).waitFor();

  // The picture has turned that residue to the front, so a click in the middle finds it again.
  await grid.press('Escape');
  const selected = grid.getByRole('row', { selected: true });
  await selected.waitFor({ state: 'detached' });
  await expect
    .poll(async () => (await page.locator('canvas').click(), selected.allInnerTexts()), {
      timeout: 60_000,
      interval: 1000,
    })
    .toEqual([expect.stringContaining(`${residue} A ${number}`)]);
});
