import { potentialCommands } from './potentials/commands';
import { prepareCommands } from './prepare/commands';
import { saltCommands } from './salt/commands';
import { seriesCommands } from './series/commands';
import { surfaceCommands } from './surfaces/commands';

/** Each adds a command to the program, and imports the code behind it only when it runs. */
export const COMMANDS = [
  ...prepareCommands,
  ...potentialCommands,
  ...saltCommands,
  ...seriesCommands,
  ...surfaceCommands,
];
