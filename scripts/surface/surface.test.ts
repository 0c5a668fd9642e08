import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { EVENT_TYPES } from '@/features/outbox/event-types';
import { breakingChanges } from './compare';
import { filesNamed } from './compiler';
import { REFERENCE, readSnapshot, readSurface, type Surface } from './surface';

let surface: Surface;
beforeAll(() => {
  surface = readSurface();
});

test('nothing breaks a program that was written against the snapshot', () => {
  expect(breakingChanges(readSnapshot(), surface.entries)).toEqual([]);
});

test('the snapshot and the references hold every addition (if not: npm run reference)', () => {
  for (const [name, content] of Object.entries(surface.files)) {
    expect.soft(readFileSync(join(REFERENCE, name), 'utf8'), name).toBe(content);
  }
});

test('docs/developers/webhooks.md lists every event', () => {
  const manual = readFileSync(join(REFERENCE, '../developers/webhooks.md'), 'utf8');
  expect(EVENT_TYPES.filter((type) => !manual.includes(`\`${type}\``))).toEqual([]);
});

test('the snapshot holds every import path that docs/developers/pages.md and the examples show', () => {
  const texts = ['docs/developers/pages.md', ...filesNamed(/\.tsx?$/, 'examples')].map((path) =>
    readFileSync(join(REFERENCE, '../..', path), 'utf8'),
  );
  const shown = texts.flatMap((text) => text.match(/(?<=['`])@\/[\w/-]+(?=['`])/g) ?? []);
  const held = surface.entries.map(({ name }) => /^import (\S+)/.exec(name)?.[1]);
  expect(shown).toContain('@/ui/page-header');
  expect(shown.filter((path) => !held.includes(path))).toEqual([]);
});
