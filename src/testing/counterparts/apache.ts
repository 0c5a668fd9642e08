import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../harness/database';
import { findProgramFile, type RunningProgram, startProgram } from '../harness/program';

const MODULES = ['mpm_event', 'authn_core', 'authz_core', 'authz_user', 'headers', 'auth_openidc'];

/** Real Apache with mod_auth_openidc and these directives. Its one page, `/wiki`, names the person in `X-Email`. */
export function startApache(port: number, directives: string): Promise<RunningProgram> {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'site'));
  writeFileSync(join(folder, 'site/wiki'), '<!doctype html><title>Wiki</title><h1>The wiki</h1>');
  const modules = MODULES.map(
    (name) =>
      `LoadModule ${name}_module ${findProgramFile('apache2', `/usr/lib/apache2/modules/mod_${name}.so`)}`,
  );
  writeFileSync(
    join(folder, 'httpd.conf'),
    `${modules.join('\n')}
    Listen 127.0.0.1:${port}
    ServerName 127.0.0.1
    PidFile httpd.pid
    DefaultRuntimeDir ${folder}
    ErrorLog "|/bin/cat"
    User #65534
    Group #65534
    DocumentRoot site
    Header set Content-Type text/html
    Header set Cache-Control no-store
    Header set X-Email %{OIDC_CLAIM_email}e
    ${directives}`,
  );
  return startProgram('apache2', ['-d', folder, '-f', 'httpd.conf', '-DFOREGROUND'], {
    folder,
    ready: /resuming normal operations/,
    ownGroup: true,
  });
}
