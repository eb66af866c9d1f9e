import asc from 'assemblyscript/asc';
import { beforeAll, expect, test } from 'vitest';
import { availableThreads, createTeam, Layout } from '../src';

const SOURCE = `
export function add(begin: i32, end: i32, array: usize, amount: f64): void {
  for (let i = begin; i < end; i++) store<f64>(array + 8 * i, load<f64>(array + 8 * i) + amount * i);
}
export function crash(begin: i32, end: i32): void {
  if (begin == 0) unreachable();
}`;

const plain = (buffer) => ({
  add(begin, end, array, amount) {
    for (let i = begin, values = new Float64Array(buffer, array); i < end; i++) values[i] += amount * i;
  },
});

let source;
beforeAll(async () => {
  const compile = async (more) => {
    const { binary } = await asc.compileString(SOURCE, {
      runtime: 'stub',
      importMemory: true,
      initialMemory: 1,
      maximumMemory: 65536,
      ...more,
    });
    return Buffer.from(binary).toString('base64');
  };
  source = {
    binaries: { shared: await compile({ enable: ['threads'], sharedMemory: true }), unshared: await compile({}) },
    plain,
  };
});

const COUNT = 20_011;

/** Adds to an array again and again, so that an item done twice, or not at all, shows in the end. */
async function exercise(kernels, options, until) {
  const layout = new Layout();
  const array = layout.reserve(8 * COUNT);
  const team = await createTeam(kernels, { ...options, bytes: layout.bytes });
  let rounds = 0;
  for (; rounds < 200 || !until(team); rounds++) team.run('add', COUNT, 100, array, 0.5);
  team.close();
  team.run('add', COUNT, 100, array, 0.5);
  expect(new Float64Array(team.buffer, array, COUNT).findIndex((sum, i) => sum !== 0.5 * i * (rounds + 1))).toBe(-1);
  return team;
}

test.each([1, 2, 5])('every item is done exactly once on %d threads, and the helpers do take part', async (threads) => {
  const deadline = Date.now() + 60_000;
  const team = await exercise(
    source,
    { threads },
    ({ threads, helped }) => threads === 1 || helped > 500 || Date.now() > deadline,
  );
  expect(team.threads).toBe(availableThreads() > 1 ? threads : 1);
  expect(team.helped > 500).toBe(team.threads > 1);
});

test.each([1, 2])('a posted job is whole after `finish`, and before the next job, on %d threads', async (threads) => {
  const team = await createTeam(source, { threads, bytes: 1024 + 8 * COUNT });
  const wrong = (factor) => new Float64Array(team.buffer, 1024, COUNT).findIndex((sum, i) => sum !== factor * i);
  team.post('add', COUNT, 100, 1024, 1);
  for (const deadline = Date.now() + 60_000; team.threads > 1 && team.helped === 0 && Date.now() < deadline;);
  expect(team.helped > 0).toBe(team.threads > 1);
  team.finish();
  expect(wrong(1)).toBe(-1);
  for (let round = 0; round < 100; round++) team.post('add', COUNT, 100, 1024, 2);
  team.finish();
  team.close();
  expect(wrong(201)).toBe(-1);
});

test('the plain kernels run on request, and where the binary cannot', async () => {
  expect((await exercise(source, { threads: 2, plain: true }, () => true)).threads).toBe(1);
  expect(
    (await exercise({ binaries: { shared: 'AAAA', unshared: 'AAAA' }, plain }, { threads: 2 }, () => true)).threads,
  ).toBe(1);
});

test('a kernel that traps is an error and not a hang', async () => {
  const team = await createTeam(source, { threads: 2, bytes: 1024 });
  expect(() => team.run('crash', 100, 1)).toThrow(/crashed|unreachable/);
  team.close();
});

test('memory that cannot be had is a typed error', async () => {
  await expect(createTeam(source, { bytes: 1e10 })).rejects.toMatchObject({
    code: 'computation',
    message: 'could not get 10 GB of memory',
  });
});
