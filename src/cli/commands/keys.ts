import { randomBytes } from 'node:crypto';
import type { Command } from 'commander';
import { describeOldSecret, oldHashSecrets } from '@/operations/keys/hash-secrets';
import { type Rotation, type RotationOptions, rotateFieldKeys } from '@/operations/keys/rotate';
import type { Config } from '@/platform/config/config';
import { addStoredFieldKey } from '@/platform/config/stored-secret';
import { type Outcome, print, readConfig, withRuntime } from '../command';

const PROBLEMS_SHOWN = 20;

export function addKeysCommands(program: Command): void {
  const keys = program
    .command('keys')
    .description('look after the field encryption keys and the backup-code secret');

  keys
    .command('new')
    .description(
      'make the next key: in the data folder if the keys are kept there, else as settings to apply',
    )
    .action(function () {
      print(this, makeNextKey(readConfig()));
    });

  keys
    .command('rotate')
    .description('re-encrypt everything under the current key; safe to stop and run again')
    .action(
      withRuntime(async ({ services }) => {
        const rotation = await rotateFieldKeys(services, showProgress());
        return { text: describeRotation(rotation), json: rotation, failed: !rotation.complete };
      }),
    );

  keys
    .command('status')
    .description('say what still needs each old value of MFA_BACKUP_CODE_SECRET, and when it can go')
    .action(
      withRuntime(async ({ services: { pool, config, clock } }) => {
        const oldSecrets = await oldHashSecrets(pool, config, clock.now());
        const text =
          oldSecrets.map(describeOldSecret).join('\n') || 'No old backup-code secret is set or needed.';
        return { text, json: { oldSecrets } };
      }),
    );
}

function makeNextKey({ fieldKeys, dataDir }: Config): Outcome {
  const versions = [...fieldKeys.byVersion.keys()].sort((a, b) => a - b);
  const version = Math.max(...versions) + 1;
  const next = 'Restart every instance, then run "portico keys rotate".';
  if (fieldKeys.inDataFolder) {
    const file = addStoredFieldKey(dataDir, version);
    return { text: `Made ${file}. Keep a copy with your other secrets.\n${next}`, json: { version, file } };
  }
  const key = randomBytes(32).toString('hex');
  const settings = [
    `FIELD_ENCRYPTION_KEY=${key}`,
    `FIELD_ENCRYPTION_KEY_VERSION=${version}`,
    `FIELD_ENCRYPTION_OLD_KEYS=${versions.map((old) => `${old}:<key ${old}>`)}`,
  ];
  return {
    text: `Nothing has changed yet. Set:\n\n${settings.join('\n')}\n\n${next}`,
    json: { version, key },
  };
}

/** A line for each column that had work, and one a second while a long one lasts. */
function showProgress(): RotationOptions {
  let shownAt = performance.now();
  return {
    onWaiting: () => console.error('Waiting for running instances to finish writing under the old key…'),
    onProgress({ pass, column, checked, total, rewritten }) {
      if (!(checked === total && rewritten) && performance.now() - shownAt < 1000) return;
      shownAt = performance.now();
      console.error(`Pass ${pass}, ${column}: ${checked} of ${total} checked, ${rewritten} re-encrypted`);
    },
  };
}

function describeRotation({ version, rewritten, problems, complete, removableVersions }: Rotation): string {
  const count = Object.values(rewritten).reduce((sum, one) => sum + one);
  const lines = [`Values re-encrypted under key version ${version}: ${count}.`];
  for (const { column, row, cause } of problems.slice(0, PROBLEMS_SHOWN))
    lines.push(`  ${column} of row ${row}: ${cause}`);
  if (problems.length > PROBLEMS_SHOWN) lines.push(`  --json lists all ${problems.length}.`);

  if (problems.length) lines.push('Keep the old keys. Mend or delete these rows, and run this again.');
  else if (!complete) lines.push('Some rows were in use throughout. Keep the old keys, and run this again.');
  else lines.push('Every value is under that key.');
  for (const old of removableVersions)
    lines.push(`Old key version ${old} can go. Backups made before now still need it.`);
  return lines.join('\n');
}
