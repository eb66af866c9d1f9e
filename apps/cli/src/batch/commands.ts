import type { Command } from 'commander';

export const batchCommands: ((program: Command) => void)[] = [];
