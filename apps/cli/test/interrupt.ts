import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { CLI } from '#testing';

/** Runs a command until its checkpoint is `far` enough, then sends a signal. Returns the exit status, or the signal. */
export async function interrupt(args, cwd, checkpoint, far, signal) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, stdio: 'ignore' });
  const exit = once(child, 'exit');
  const ready = () => existsSync(checkpoint) && far(JSON.parse(readFileSync(checkpoint, 'utf8')));
  while (child.exitCode === null && !ready()) await setTimeout(2);
  child.kill(signal);
  const [status, killer] = await exit;
  return status ?? killer;
}
