import { gzipSync } from 'node:zlib';
import type { ComparisonJson } from '@solvkit/core';
import type { Browser, Page } from 'playwright-core';
import { CHROMIUM, download, hostStatically, launchChromium, serve, upload } from '../browser';
import { printTable, target } from '../study';
import type { Setting, Study } from '../study';
import { inCheckout } from '../system';
import { GNU_TIME, race, ratio, seconds, solvkit } from '../timing';

const FIRST_VIEW_KILOBYTES = 200;

/** Methods that end sooner than this in Node are left out of the worst ratio, where they would be only noise. */
const LEAST_SECONDS = 0.2;

async function inNewPage<Value>(browser: Browser, work: (page: Page) => Promise<Value>): Promise<Value> {
  const page = await browser.newPage();
  page.setDefaultTimeout(0);
  return work(page).finally(() => page.close());
}

/** The gzipped script, workers' included, that the page has fetched by each stage of a visit. */
async function weigh(page: Page, url: string, file: string): Promise<void> {
  const scripts = new Set<string>();
  page.context().on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
  const kilobytes = async () => {
    const bodies = await Promise.all([...scripts].map(async (script) => (await fetch(script)).arrayBuffer()));
    return bodies.reduce((sum, body) => sum + gzipSync(body).length, 0) / 1000;
  };
  await page.goto(`${url}#picture=off&quantities=area`, { waitUntil: 'networkidle' });
  const first = await kilobytes();
  await upload(page, file);
  await download(page, 'JSON');
  const areas = await kilobytes();
  await page.getByLabel('Colour').selectOption('exposure');
  await page.getByRole('button', { name: 'Recentre' }).waitFor();
  const rows = { 'the first view': first, 'areas compared and plotted': areas, 'the 3D view': await kilobytes() };
  printTable(
    ['Script fetched up to', 'gzipped'],
    Object.entries(rows).map(([stage, size]) => [stage, `${size.toFixed(0)} kB`]),
  );
  target(`the first view's script over ${FIRST_VIEW_KILOBYTES} kB`, first / FIRST_VIEW_KILOBYTES, 'at most', 1);
}

async function time(browser: Browser, url: string, file: string, shared: boolean, setting: Setting): Promise<void> {
  const best = { page: new Map<string, number>(), node: new Map<string, number>() };
  const keep = (times: Map<string, number>, json: string) => {
    for (const { method, seconds: own } of (JSON.parse(json) as ComparisonJson).results)
      times.set(method, Math.min(own, times.get(method) ?? Infinity));
  };
  let [threads, firstResult] = [1, Infinity];
  for (let round = 0; round < setting.repeats; round++) {
    await inNewPage(browser, async (page) => {
      await page.goto(`${url}#picture=off&medium.ionicStrength=0.15`);
      if (shared) threads = Math.min(8, await page.evaluate(() => navigator.hardwareConcurrency));
      const start = performance.now();
      await upload(page, file);
      await page.locator('table.values tbody tr').first().waitFor();
      firstResult = Math.min(firstResult, (performance.now() - start) / 1000);
      await page.locator('main[aria-busy=false]').waitFor();
      keep(best.page, String((await download(page, 'JSON')).content));
    });
    const command = solvkit('compare', file, '--ionic-strength', '0.15', '--json', '--threads', String(threads));
    keep(best.node, race([command], { ...setting, repeats: 1 })[0].output);
  }
  const times = [...best.node].map(([method, node]) => ({ method, node, page: best.page.get(method) ?? NaN }));
  const total = (side: 'page' | 'node') => times.reduce((sum, each) => sum + each[side], 0);
  const all = { method: 'all', node: total('node'), page: total('page') };
  const host = shared ? `\`solvkit serve\`, ${threads} threads` : 'a static host, 1 thread';
  printTable(
    [host, 'Chromium', 'Node', 'ratio'],
    [...times, all].map(({ method, page, node }) => [method, seconds(page), seconds(node), ratio(page, node)]),
  );
  const worst = Math.max(
    ...[...times, all].filter(({ node }) => node > LEAST_SECONDS).map(({ page, node }) => page / node),
  );
  target(`the worst solve of over ${LEAST_SECONDS} s, over its time in Node`, worst, 'at most', 1.5);
  console.log(`- The first number was on screen ${seconds(firstResult)} after the file was chosen`);
}

export default {
  title: "The page's size, and its solves beside the command line's",
  about:
    'Ubiquitin in 0.15 M salt, by every method that `compare` runs. Each round has a new page with no picture, and a ' +
    'new process, so both compile the solvers as they go.',
  needs: { [CHROMIUM]: CHROMIUM, [GNU_TIME]: 'time' },
  async run(setting) {
    const [cli, file] = [inCheckout('apps/cli/dist/main.js'), setting.file ?? inCheckout('examples/1ubq.pdb')];
    const [browser, isolated, plain] = await Promise.all([launchChromium(), serve(cli), hostStatically(cli)]);
    try {
      console.log(`Chromium ${browser.version()}, headless.`);
      await time(browser, isolated.url, file, true, setting);
      await time(browser, plain.url, file, false, setting);
      await inNewPage(browser, (page) => weigh(page, isolated.url, file));
    } finally {
      isolated.close();
      plain.close();
      await browser.close();
    }
  },
} satisfies Study;
