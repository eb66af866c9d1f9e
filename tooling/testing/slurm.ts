// A Slurm cluster of one node, on loopback, from a folder of its own.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const SLURMD = '/usr/sbin/slurmd';

/** Waits until `holds` gives something, and gives it. */
export async function until(holds, what, seconds = 90) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await sleep(50)) {
    const value = await holds();
    if (value) return value;
  }
  throw new Error(`waited ${seconds} s for ${what}`);
}

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** `env` points Slurm's commands at it, `run` runs one, and `stop` ends its jobs and daemons. */
export async function startSlurm(settings = []) {
  const folder = mkdtempSync(join(tmpdir(), 'slurm-'));
  const at = (name) => join(folder, name);
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool']) mkdirSync(at(name));
  const [[controller, node], { username }] = [await freePorts(2), userInfo()];
  const config = [
    'ClusterName=test',
    'SlurmctldHost=localhost(127.0.0.1)',
    `SlurmctldPort=${controller}`,
    `SlurmdPort=${node}`,
    'CommunicationParameters=NoCtldInAddrAny,NoInAddrAny',
    `SlurmUser=${username}`,
    `SlurmdUser=${username}`,
    `AuthInfo=socket=${at('munge.socket')}`,
    'ProctrackType=proctrack/linuxproc',
    'TaskPlugin=task/none',
    'MpiDefault=none',
    'SelectType=select/cons_tres',
    'SelectTypeParameters=CR_Core',
    'SlurmdParameters=config_overrides',
    'SchedulerParameters=batch_sched_delay=0,sched_interval=1',
    `StateSaveLocation=${at('state')}`,
    `SlurmdSpoolDir=${at('spool')}`,
    ...['Slurmctld', 'Slurmd'].flatMap((name) => [`${name}PidFile=${at(name)}.pid`, `${name}LogFile=${at(name)}.log`]),
    'NodeName=one NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000',
    'PartitionName=main Nodes=one Default=YES',
    'PartitionName=closed Nodes=one State=DOWN',
    ...settings,
  ];
  writeFileSync(at('slurm.conf'), `${config.join('\n')}\n`);
  const env = { ...process.env, SLURM_CONF: at('slurm.conf') };
  const run = (program, ...args) => execFileSync(program, args, { env, encoding: 'utf8', stdio: 'pipe' });
  const daemons = [];
  const start = (name, ...args) => daemons.unshift(spawn(`/usr/sbin/${name}`, args, { env, stdio: 'ignore' }));
  async function stop() {
    try {
      run('scancel', '--me');
      await until(() => run('squeue', '--noheader') === '', 'the jobs to end');
    } finally {
      for (const daemon of daemons) if (daemon.kill('SIGKILL')) await once(daemon, 'exit');
      rmSync(folder, { recursive: true });
    }
  }

  try {
    run('/usr/sbin/mungekey', '--create', `--keyfile=${at('munge.key')}`);
    const files = ['key', 'pid', 'seed', 'log'].map((kind) => `--${kind}-file=${at(`munge.${kind}`)}`);
    start('munged', '--foreground', '--force', `--socket=${at('munge.socket')}`, ...files);
    await until(() => existsSync(at('munge.socket')), 'munged');
    start('slurmctld', '-D', '-c');
    start('slurmd', '-D', '-N', 'one');
    await until(() => run('sinfo', '--noheader', '--format=%T').includes('idle'), 'the node');
  } catch (cause) {
    const logs = ['Slurmctld.log', 'Slurmd.log'].map((name) => existsSync(at(name)) && readFileSync(at(name), 'utf8'));
    await stop().catch(() => {});
    throw new Error(`Slurm did not start:\n${logs.join('\n')}`, { cause });
  }
  return { env, run, stop };
}
