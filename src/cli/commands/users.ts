import type { Command } from 'commander';

export function addUsersCommands(_program: Command): void {}
