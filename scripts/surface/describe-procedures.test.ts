import { expect, test } from 'vitest';
import { describeProcedures } from './describe-procedures';

const offer = (line, exposes, ...others) => ({
  line,
  words: `Words of ${line}.`,
  exposes,
  covers: [exposes, ...others],
});

test("a procedure takes its route's words, unless it has a note", () => {
  const offers = [offer('GET /a', 'admin.a'), offer('GET /b', 'admin.b')];
  expect(describeProcedures(['admin.a', 'admin.b'], { 'admin.b': 'Its own.' }, offers)).toEqual({
    'admin.a': { does: 'Words of GET /a.', routes: ['GET /a'] },
    'admin.b': { does: 'Its own.', routes: ['GET /b'] },
  });
});

test.each([
  ['connections.get', 'admin.connections.get'],
  ['organizations.manage.log', 'admin.organizations.log'],
])('%s takes the words of %s, but not its route, which no owner can call', (owners, admins) => {
  expect(describeProcedures([owners, admins], {}, [offer('GET /a', admins)])[owners]).toEqual({
    does: 'Words of GET /a. The caller must own the organization.',
    routes: [],
  });
});

test.each([
  ['no route', 'auth.new', []],
  ['a twin that has no words', 'connections.new', []],
  ['a route that only covers it', 'admin.part', [offer('PATCH /a', 'admin.whole', 'admin.part')]],
  ['two routes', 'admin.end', [offer('DELETE /a', 'admin.end'), offer('DELETE /a/{id}', 'admin.end')]],
])('a procedure with %s needs a note', (_, path, offers) => {
  expect(() => describeProcedures([path], {}, offers)).toThrow(`what these do: ${path}`);
});

test('a note without a procedure is refused', () => {
  expect(() => describeProcedures([], { 'auth.gone': 'Gone.' }, [])).toThrow('what is gone: auth.gone');
});
