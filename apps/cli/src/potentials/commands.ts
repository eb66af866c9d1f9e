import type { Command } from 'commander';

export const potentialCommands: ((program: Command) => void)[] = [];
