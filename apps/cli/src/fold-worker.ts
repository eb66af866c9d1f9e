// A thread of `solvkit fold`. It answers each state of a run with the next.
import { parentPort, workerData } from 'node:worker_threads';
import { finish } from '@solvkit/core';
import { ff14SB, Folding, readForceField } from '@solvkit/simulate';
import type { FoldJob, FoldRequest } from './simulate/fold-runs';

const { atoms, options, parameters } = workerData as FoldJob;
const forceField = parameters ? readForceField(parameters[1], parameters[0]) : ff14SB;
const folding = new Folding(atoms, { ...options, forceField });
parentPort?.on('message', (request: FoldRequest) => parentPort?.postMessage(finish(folding.advance(...request))));
