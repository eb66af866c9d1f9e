import type { Command } from 'commander';

export const optimizeCommands: ((program: Command) => void)[] = [];
