import type { Command } from 'commander';

export const prepareCommands: ((program: Command) => void)[] = [];
