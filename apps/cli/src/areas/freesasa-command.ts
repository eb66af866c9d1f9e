import { FREESASA_USAGE, parseFreesasaArguments, runFreesasa } from '@solvkit/compat';
import { createRegistry } from '@solvkit/registry';
import { version } from '../../package.json';
import { readBytes } from '../files';
import { checkOutput, writeOutput } from '../output';
import { deliver } from '../report';
import { complain, harmless } from '../terminal';

/** As FreeSASA does, ends with status 1 whatever went wrong. */
export async function freesasaCommand(args: readonly string[]): Promise<void> {
  const program = `solvkit ${version}`;
  let messages: string[] = [];
  let errorFile: string | undefined;
  try {
    const settings = parseFreesasaArguments(args);
    if (settings.help || settings.version)
      return await deliver(undefined, [settings.help ? FREESASA_USAGE : `${program}\n`]);
    for (const path of [settings.output, settings.errorFile])
      if (path !== undefined) checkOutput(path, ...settings.files);
    ({ errorFile } = settings);
    const { output, warnings } = await runFreesasa(
      createRegistry(),
      settings,
      { readFile: readBytes, program },
      { threads: settings.threads },
    );
    if (!settings.quiet) messages = warnings.map((warning) => `warning: ${warning}`);
    await deliver(settings.output, [process.stdout.isTTY ? harmless(output) : output]);
  } catch (error) {
    messages.push(`error: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 1;
  }
  if (errorFile === undefined) messages.forEach(complain);
  else
    writeOutput(
      errorFile,
      messages.map((message) => `solvkit: ${message}\n`),
    );
}
