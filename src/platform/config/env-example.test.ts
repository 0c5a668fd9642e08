import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../package-root';
import { ALIASES, variables } from './variables';

const example = readFileSync(join(PACKAGE_ROOT, '.env.example'), 'utf8');
const uncommented = parseEnv(example.replace(/^#(?=\w+=)/gm, ''));

test('.env.example explains every variable and every other name, and nothing else', () => {
  const explained = [...example.matchAll(/^# \S.*\n#(\w+)=/gm)].map(([, name]) => name);
  expect(explained.sort()).toEqual(variables.keyof().options.sort());
  expect(Object.keys(uncommented).sort()).toEqual(explained);
  for (const alias of Object.values(ALIASES)) expect(example).toContain(`\`${alias}\``);
});

test('the values it shows are the defaults, and copying it sets nothing', () => {
  const { PASSWORD_HASH_CONCURRENCY: _byMachine, ...defaults } = variables.parse({});
  const shown = Object.entries(defaults).map(([name, value]) => [name, String(value)]);
  const filled = (entries) => Object.fromEntries(entries.filter(([, value]) => value));
  expect(filled(Object.entries(uncommented))).toEqual(filled(shown));
  expect(parseEnv(example)).toEqual({});
});
