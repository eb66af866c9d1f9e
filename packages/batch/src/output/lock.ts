// One run at a time on an output, on local and network disks alike, with no lock that outlives its process.
// Each run leaves an empty file that names it, and then looks for others: of two runs, at least one sees the other.
import { randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@solvkit/core';
import { codeOf, writing } from '../system-errors';

/** A run touches its claim this often, and on another machine counts as dead after this much silence. In ms. */
const [HEARTBEAT, SILENCE] = [10_000, 300_000];
const TRIES = 5;
const HOST = encodeURIComponent(hostname());

/** When a process began, which tells it from a later one with its id. Empty where only Linux would know. */
function birthOf(pid: number): string | undefined {
  try {
    if (!existsSync('/proc/self/stat')) return process.kill(pid, 0) && '';
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, 'latin1').replace(/.*\) /s, '').split(' ');
    return state === 'Z' ? undefined : fields[18];
  } catch (error) {
    return codeOf(error) === 'EPERM' ? '' : undefined;
  }
}

function isAlive(folder: string, claim: string): boolean {
  const [host, pid, birth] = claim.split(',');
  if (host === HOST) return birthOf(Number(pid)) === birth;
  return Date.now() - (statSync(join(folder, claim), { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENCE;
}

function quietly(step: () => void): void {
  try {
    step();
  } catch {
    // Another run has a claim in the folder, or has just removed it.
  }
}

/** The living rival, if there is one. The claims of the dead are cleared away. */
function stake(folder: string, own: string): string | undefined {
  for (let tries = 1; ; tries++) {
    try {
      mkdirSync(folder, { recursive: true });
      closeSync(openSync(join(folder, own), 'w'));
      break;
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' || tries === TRIES) throw error;
    }
  }
  for (const claim of readdirSync(folder)) {
    if (claim === own || claim.split(',').length !== 4) continue;
    if (isAlive(folder, claim)) return claim;
    rmSync(join(folder, claim), { force: true });
  }
  return undefined;
}

/** Does `work` while no other process can, or throws an `InputError` that says who is at it. */
export async function withLock<Value>(output: string, work: () => Promise<Value>): Promise<Value> {
  if (!existsSync(dirname(output))) throw new InputError(`cannot write ${output}: its folder does not exist`);
  const folder = `${existsSync(output) ? realpathSync(output) : output}.lock`;
  const own = [HOST, process.pid, birthOf(process.pid), randomUUID()].join(',');
  const release = () => {
    rmSync(join(folder, own), { force: true });
    quietly(() => rmdirSync(folder));
  };
  for (let tries = 1, rival; (rival = writing(folder, () => stake(folder, own))); tries++) {
    release();
    const [host, pid] = rival.split(',');
    const lapse = host === HOST ? '' : ` If it has died, its lock lapses within ${SILENCE / 60_000} minutes`;
    if (tries === TRIES)
      throw new InputError(
        `another run is writing ${output}: process ${pid} on ${host}. Wait for it, or choose another output.${lapse}`,
      );
    // Two that start together both step back, and one of them comes again first.
    await sleep(100 * Math.random());
  }
  const touch = () => quietly(() => utimesSync(join(folder, own), new Date(), new Date()));
  const heartbeat = setInterval(touch, HEARTBEAT).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    release();
  }
}
