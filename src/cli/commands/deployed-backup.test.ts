import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, inject, onTestFinished, test } from 'vitest';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { createDatabase, temporaryFolder } from '@/testing/harness/database';
import { TEST_ENVIRONMENT } from '@/testing/harness/environment';
import { useHarness } from '@/testing/harness/harness';

const portico = useHarness();
const manual = readFileSync(join(PACKAGE_ROOT, 'docs/operators/deploy.md'), 'utf8');

// Each runs the command in a folder that is then lost, and passes on nothing but its standard streams.
const STAND_INS = `
  elsewhere() { local to=$(mktemp -d); (cd "$to" && "$NODE" "$PORTICO" "$@"); local status=$?; rm -r "$to"; return $status; }
  systemd-run() { [[ "$*" == *--pipe* ]] || return 1; while [[ $1 == --* ]]; do shift; done; elsewhere "\${@:2}"; }
  docker() { [[ "$*" == *--no-TTY* ]] || return 1; while [[ $1 != portico ]]; do shift; done; elsewhere "\${@:3}"; }`;

test.each([
  ['systemd', /^portico\(\) \{\n[^}]+\}/m],
  ['Compose', /^portico\(\) \{ docker.*/m],
])('the documented backup under %s lands on the host, and restores', async (_, definition) => {
  await portico.user();
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const backups = join(folder, 'backups');
  mkdirSync(backups);
  const script = [
    `set -e; umask 022${STAND_INS}`,
    definition.exec(manual)[0],
    /## 5\. Back up[^`]+```sh\n([^`]+)/.exec(manual)[1].replace('/var/backups', backups),
    // Caddy and Portico must be able to read what the operator writes next in this shell.
    '[[ $(umask) == 0022 ]]',
    `export DATABASE_URL=${await createDatabase(inject('templateUrl'))}`,
    /`(portico restore .*?)`/.exec(manual)[1],
  ];
  const { stdout } = await promisify(execFile)('bash', ['-c', script.join('\n')], {
    env: {
      ...TEST_ENVIRONMENT,
      DATABASE_URL: portico.databaseUrl,
      PATH: process.env.PATH,
      NODE: process.execPath,
      PORTICO: join(PACKAGE_ROOT, 'bin/portico.mjs'),
    },
  });
  expect(stdout).toContain(`accounts: ${await portico.services.db.user.count()})`);
  const files = readdirSync(backups).map((name) => [name, statSync(join(backups, name)).mode & 0o777]);
  expect(files).toEqual([[expect.stringMatching(/\.backup$/), 0o600]]);
});
