import type { Command } from 'commander';

export const simulateCommands: ((program: Command) => void)[] = [];
