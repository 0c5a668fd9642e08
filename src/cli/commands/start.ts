import { type Command, Option } from 'commander';
import { readConfig } from '../command';

export function addStartCommand(program: Command): void {
  program
    .command('start')
    .description('migrate the database and serve until stopped')
    .addOption(new Option('--dev', 'compile pages on demand, in a checkout').hideHelp())
    .action(async (options: { dev?: boolean }) => {
      const config = readConfig();
      const { serve } = await import('@/server/serve');
      await serve(config, options);
    });
}
