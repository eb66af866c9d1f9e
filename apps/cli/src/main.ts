#!/usr/bin/env node
import { complain, EXIT, exitStatusOf } from './terminal';

// A reader that has seen enough, as `head` has, is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') complain(`could not write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? process.exitCode : EXIT.failed);
});

try {
  const [command, ...args] = process.argv.slice(2);
  if (command === 'freesasa') await (await import('./areas/freesasa-command')).freesasaCommand(args);
  else await (await import('./program')).createProgram().parseAsync();
} catch (error) {
  if (error instanceof Error && 'exitCode' in error) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.input;
  } else {
    complain(error instanceof Error ? error.message : String(error));
    if (process.env.SOLVKIT_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
    process.exitCode = exitStatusOf(error);
  }
}
