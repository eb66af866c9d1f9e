import type { Command } from 'commander';

export const webCommands: ((program: Command) => void)[] = [];
