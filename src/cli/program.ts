import { Command } from 'commander';
import { addApiKeyCommands } from './commands/api-key';
import { addAuditCommands } from './commands/audit';
import { addBackupCommands } from './commands/backup';
import { addDoctorCommand } from './commands/doctor';
import { addKeysCommands } from './commands/keys';
import { addMaintenanceCommands } from './commands/maintenance';
import { addStartCommand } from './commands/start';
import { addTenantCommands } from './commands/tenant';
import { addUserCommands } from './commands/user';
import { addUsersCommands } from './commands/users';

export function createProgram(): Command {
  const program = new Command('portico')
    .description('The front door of a multi-tenant customer portal.')
    .option('--json', 'print the result as JSON')
    .configureHelp({ showGlobalOptions: true });
  addStartCommand(program);
  addDoctorCommand(program);
  addMaintenanceCommands(program);
  addTenantCommands(program);
  addUserCommands(program);
  addUsersCommands(program);
  addApiKeyCommands(program);
  addAuditCommands(program);
  addKeysCommands(program);
  addBackupCommands(program);
  return program;
}
