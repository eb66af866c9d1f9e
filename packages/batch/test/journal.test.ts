import { readFileSync, utimesSync, mkdirSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { folderWith, forSeeds } from '#testing';
import { expect, test } from 'vitest';
import { readInOrder } from '../src';
import { failure, Journal } from '../src/output/journal';
import { KeyMarks } from '../src/output/key-marks';
import { withLock } from '../src/output/lock';

const KEYS = [{ input: 'a "é"\n.pdb' }, { input: 'b', frame: 1 }, { input: 'b', frame: 2 }];

async function complete(path) {
  const journal = await Journal.open(path, { probe: 1 });
  KEYS.forEach((key, index) => journal.claim(key) && journal.add({ ...key, index }, failure(`number ${index}`)));
  journal.close();
  return readFileSync(path);
}

test('an output that is cut at any byte, with or without zeros after, resumes to the same file', async () => {
  const path = `${folderWith()}/out.jsonl`;
  const whole = await complete(path);
  for (let length = 0; length <= whole.length; length++) {
    writeFileSync(path, Buffer.concat([whole.subarray(0, length), Buffer.alloc(length % 3 ? 0 : 20)]));
    expect(String(await complete(path)), `cut at ${length}`).toBe(String(whole));
  }
});

test('a damaged line within an output is named, and lines come back in the order of the inputs', async () => {
  const path = `${folderWith()}/out.jsonl`;
  const [first, second, third] = String(await complete(path)).split('\n');
  writeFileSync(path, [third, first, second].join('\r\n'));
  expect([...readInOrder(path)]).toMatchObject(KEYS);
  writeFileSync(path, [first, second.slice(0, 30), third].join('\n'));
  await expect(complete(path)).rejects.toThrow('line 2 is damaged');
});

test('the marks of keys behave as a map does, as they grow', () => {
  forSeeds(2, (random) => {
    const [marks, map] = [new KeyMarks(), new Map()];
    for (let step = 0; step < 8000; step++) {
      const [name, mark] = [5000, 3].map((count) => Math.floor(random.uniform(0, count)));
      expect(marks.raise({ input: step % 2 ? `./x/../${name}` : `${name}` }, mark)).toBe(map.get(name) ?? 0);
      map.set(name, Math.max(mark, map.get(name) ?? 0));
    }
  });
});

test("another machine's lock holds until it falls silent, and one of a reused process id does not hold", async () => {
  const path = `${folderWith()}/out.jsonl`;
  const claim = `${path}.lock/elsewhere,7,1,x`;
  mkdirSync(`${path}.lock`);
  writeFileSync(claim, '');
  await expect(withLock(path, async () => 1)).rejects.toThrow('process 7 on elsewhere');
  utimesSync(claim, 0, 0);
  writeFileSync(`${path}.lock/${encodeURIComponent(hostname())},${process.pid},-1,x`, '');
  await expect(withLock(path, () => withLock(path, async () => 1).catch(({ message }) => message))).resolves.toMatch(
    'another run is writing',
  );
});
