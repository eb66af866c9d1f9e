// A browser and a server for the tests of one file, and a new page for each.
import { CLI, need } from '#testing';
import { afterAll, expect, onTestFinished } from 'vitest';
import { CHROMIUM, launchChromium, serve } from '../../../tooling/src/browser';

export { download, hostStatically, upload } from '../../../tooling/src/browser';

let shared;
afterAll(async () => {
  const [browser, site] = (await shared) ?? [];
  site?.close();
  await browser?.close();
});

/** Every test also checks that the page throws nothing, and asks nothing of another host. */
export async function visit(context, hash = '', { url = undefined, ...options } = {}) {
  need(context, CHROMIUM);
  const [browser, site] = await (shared ??= Promise.all([launchChromium(), serve(CLI)]));
  const home = url ?? site.url;
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
  page.setDefaultTimeout(100_000);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.context().on('request', (request) => {
    const own = request
      .url()
      .replace(/^blob:/, '')
      .startsWith(new URL(home).origin);
    if (!own || request.method() !== 'GET') faults.push(`${request.method()} ${request.url()}`);
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${home}#${hash}`);
  return page;
}

export const file = (name, content) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });

/** Waits for the comparison to end with these words on the page. */
export const finished = (page, words) => page.locator('main[aria-busy=false]').getByText(words).first().waitFor();

/** The first five residues of the example's ubiquitin, as PDB or PQR. */
export const peptide = (text) => text.match(/^ATOM.{18} {3}[1-5] .*\n/gm).join('');
