import type { Command } from 'commander';

export const surfaceCommands: ((program: Command) => void)[] = [];
