import { ComputationError } from '@solvkit/core';
import { writeMmcif, writePdb } from '@solvkit/io';
import { minimize } from '@solvkit/simulate';
import { version } from '../../package.json';
import { nameOf } from '../files';
import { checkOutput, writeOutput } from '../output';
import { asRemark } from '../report';
import { table } from '../table';
import { print, printJson, warn } from '../terminal';
import { filesAmong, forceFieldFrom, minimizeOptions, openMolecule, readParameters } from './inputs';
import type { MovingFlags } from './inputs';
import { longRun } from './long-run';

const STOPS = {
  gradient: 'converged',
  energy: 'converged as far as the energy falls',
  iterations: 'stopped at the limit',
};

export async function minimizeCommand(input: string | undefined, flags: MovingFlags): Promise<void> {
  const { output, sequence, sigmas } = flags;
  if (output !== undefined) checkOutput(output, ...filesAmong(input, flags.parameters));
  const forceField = forceFieldFrom(await readParameters(flags));
  const atoms = await openMolecule(input, flags);
  const start = performance.now();
  const { positions, settings, ...result } = await longRun('minimize', 1, (context) =>
    minimize(atoms, { ...minimizeOptions(flags), forceField }, context),
  );
  const seconds = (performance.now() - start) / 1000;
  const { initialEnergy, finalEnergy, initialTerms, terms, rmsd, gradient, stop, iterations, variables } = result;
  warn(result.warnings);
  const made = {
    formatVersion: 1,
    solvkit: version,
    command: 'minimize',
    input,
    sequence,
    settings: { forceField: forceField.name, ...settings, sigmas },
  };
  if (output !== undefined) {
    const write = /\.(mm)?cif$/i.test(output) ? writeMmcif : writePdb;
    writeOutput(
      output,
      write({ positions, labels: atoms.labels }, { remarks: [asRemark({ ...made, finalEnergy, rmsd })] }),
    );
  }
  const count = positions.length / 3;
  if (flags.json)
    printJson({ ...made, atoms: count, unit: 'kcal/mol', converged: stop !== 'iterations', ...result, seconds });
  else {
    const row = (name: string, ...values: number[]) => [name, ...values.map((value) => value.toFixed(2))];
    const rows = Object.keys(terms).filter((name) => terms[name] !== 0 || initialTerms[name] !== 0);
    print(
      `${input === undefined ? sequence : nameOf(input)}: ${count} atoms, ${variables} variables, ${forceField.name}, surface term ${settings.solvation}`,
      table('lrr', [
        ['Energy (kcal/mol)', 'Start', 'End'],
        ...rows.map((name) => row(name, initialTerms[name], terms[name])),
        row('total', initialEnergy, finalEnergy),
      ]),
      `${settings.minimizer} ${STOPS[stop]} after ${iterations} iteration${iterations === 1 ? '' : 's'}, at a gradient of ${gradient.toPrecision(2)} kcal/(mol·rad).\n` +
        `The backbone is ${rmsd.toFixed(2)} Å rmsd from the start.`,
    );
  }
  // A limit that was asked for is part of a protocol, and no failure.
  if (stop === 'iterations' && flags.iterations === undefined)
    throw new ComputationError(`the minimisation did not converge in ${iterations} iterations; raise --iterations`);
}
