import { batchCommands } from './batch/commands';
import { optimizeCommands } from './optimize/commands';
import { potentialCommands } from './potentials/commands';
import { prepareCommands } from './prepare/commands';
import { saltCommands } from './salt/commands';
import { seriesCommands } from './series/commands';
import { simulateCommands } from './simulate/commands';
import { surfaceCommands } from './surfaces/commands';
import { webCommands } from './web/commands';

/** Each adds a command to the program, and imports the code behind it only when it runs. */
export const COMMANDS = [
  prepareCommands,
  potentialCommands,
  surfaceCommands,
  saltCommands,
  optimizeCommands,
  simulateCommands,
  batchCommands,
  webCommands,
  seriesCommands,
].flat();
