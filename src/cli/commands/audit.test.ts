import { expect, test } from 'vitest';
import { parseReason } from './audit';

test.each(['', ' \t\n', '\u200b', '\u2060 \u3164', '\u0007'])(
  'the reason %j says nothing, and is refused',
  (typed) => {
    expect(() => parseReason(typed)).toThrow('Say what happened');
  },
);

test('a reason is kept as one line, without control characters', () => {
  expect(parseReason(' A script\n\u001bdeleted 行 ')).toBe('A script deleted 行');
});
