// OpenMM, the peer for forces and dynamics. It is a Python library, from conda-forge.
import { spawnSync } from 'node:child_process';

/** Completes "apt-get install …" in a hint. */
export const OPENMM_SOURCE =
  'has none; run micromamba install -c conda-forge openmm, and set OPENMM_PYTHON to its python';

const python = process.env.OPENMM_PYTHON ?? 'python3';

/** For `need` and a study's `needs`: the Python that has OpenMM, or else a name that no program has. */
export const openmm = (): string => (spawnSync(python, ['-c', 'import openmm']).status === 0 ? python : 'OpenMM');

/** Runs a script that has `openmm`, `app`, `unit` and the data `given`, and that sets `answer`. */
export function runOpenmm<Answer>(script: string, given: unknown): Answer {
  const opening = 'import json, sys, openmm\nfrom openmm import app, unit\ngiven = json.load(sys.stdin)';
  const { status, stdout, stderr } = spawnSync(python, ['-c', `${opening}\n${script}\nprint(json.dumps(answer))`], {
    input: JSON.stringify(given),
    encoding: 'utf8',
    env: { ...process.env, OPENMM_CPU_THREADS: '1' },
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`OpenMM failed: ${stderr.slice(-1000)}`);
  return JSON.parse(stdout);
}
