import type { Command } from 'commander';

export function addApiKeyCommands(_program: Command): void {}
