import { parseOption } from '@solvkit/core';
import type { Command } from 'commander';
import { examples } from '../help';

export const USUAL_PORT = 8750;
const PORT = { type: 'integer', min: 0, max: 65535, help: '' } as const;

function addServe(program: Command): void {
  program
    .command('serve')
    .description('serve the page that compares methods in a browser, to this machine only')
    .option(
      '--port <number>',
      `0 for any that is free; by default ${USUAL_PORT}, or another if that is taken`,
      (text) => parseOption(PORT, text, '--port'),
    )
    .addHelpText('after', examples(['at http://127.0.0.1:9000/', 'serve --port 9000']))
    .action(async (flags) => (await import('./serve-command')).serveCommand(flags));
}

export const webCommands = [addServe];
