import type { Command, Option } from 'commander';
import { createProgram } from '@/cli/program';
import type { Shape } from './shape';

export interface CliCommand {
  /** Like `portico tenant create`. */
  name: string;
  command: Command;
  options: Option[];
}

/** The program itself, for its global flags, then each command that does something. */
export function readCommands(command: Command = createProgram(), parents: string[] = []): CliCommand[] {
  const path = [...parents, command.name()];
  const self = { name: path.join(' '), command, options: command.options.filter(({ hidden }) => !hidden) };
  const below = command.commands.flatMap((child) => readCommands(child, path));
  return parents.length && below.length ? below : [self, ...below];
}

/** Flags and arguments as the fields of an input, so that they are compared like any other. */
export function inputOf({ command, options }: CliCommand): Shape {
  const fields = [
    ...command.registeredArguments.map(({ required, argChoices }, index) => ({
      names: [`argument ${index + 1}`],
      required,
      shape: { type: 'string', enum: argChoices },
    })),
    ...options.map((option) => ({
      names: [option.long, option.short].filter((name) => name !== undefined),
      required: option.mandatory,
      shape: { type: option.required ? 'string' : 'boolean', enum: option.argChoices },
    })),
  ];
  return {
    type: 'object',
    properties: Object.fromEntries(fields.flatMap(({ names, shape }) => names.map((name) => [name, shape]))),
    required: fields.filter(({ required }) => required).flatMap(({ names }) => names.slice(0, 1)),
  };
}
