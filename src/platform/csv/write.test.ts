import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unmarkText } from './formulas';
import { csvResponse } from './write';

async function* pagesOf(...pages) {
  yield* pages;
}

const download = (header, ...pages) => csvResponse('a.csv', { header, pages: pagesOf(...pages) });
const awkwardText = fc.string({ unit: fc.constantFrom(...`=+-@＝'" ,;\t\r\na1é`), maxLength: 8 });

test('formulas become text, and numbers stay numbers', async () => {
  const response = download(
    ['a', 'b'],
    [['=1+1', '+84900000001']],
    [],
    [[-1, new Date(0)]],
    [[null, 'x;@y']],
  );
  expect(Buffer.from(await response.arrayBuffer()).toString()).toBe(
    `\ufeffa,b\n'=1+1,'+84900000001\n-1,1970-01-01T00:00:00.000Z\n,"x;'@y"\n`,
  );
});

test('any text comes back unchanged, and is no formula under any separator', () =>
  fc.assert(
    fc.asyncProperty(awkwardText, awkwardText, async (first, second) => {
      const text = await download(['a', 'b'], [[first, second]]).text();
      const [, cells] = parse(text);
      expect(cells.map(unmarkText)).toEqual([first, second]);
      for (const cell of cells) expect(cell).not.toMatch(/(^|[;\t\r\n])[" ]*[=+\-@＝]/);
    }),
  ));

test('a failing page fails the download', async () => {
  async function* pages() {
    yield [['one']];
    throw new Error('connection lost');
  }
  await expect(csvResponse('a.csv', { header: ['a'], pages: pages() }).text()).rejects.toThrow('lost');
});

test('a cancelled download stops asking for pages', async () => {
  let closed = false;
  async function* pages() {
    try {
      for (;;) yield [['row']];
    } finally {
      closed = true;
    }
  }
  const reader = csvResponse('a.csv', { header: ['a'], pages: pages() }).body.getReader();
  for (let read = 0; read < 3; read++) await reader.read();
  await reader.cancel();
  expect(closed).toBe(true);
});
