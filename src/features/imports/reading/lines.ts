import { setImmediate } from 'node:timers/promises';
import iconv from 'iconv-lite';
import { MAX_ENTRY_LENGTH } from '../limits';
import type { Source } from './source';

/** A line, or a piece of one too long to hold. */
export interface Piece {
  line: number;
  text: string;
  endsLine: boolean;
}

export interface Line {
  line: number;
  /** Null when the line is over the limit. */
  text: string | null;
}

// Text that went through a Windows line-ending conversion twice has \r\r\n.
const LINE_BREAK = /\r?\r?\n|\r/;

const LINES_PER_TURN = 1000;

async function* textOf(source: Source, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  for await (const chunk of source()) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

export async function* piecesOf(source: Source, encoding: string): AsyncGenerator<Piece> {
  let line = 1;
  let rest = '';
  for await (const chunk of textOf(source, encoding)) {
    const text = rest + chunk;
    // The other half of a line break may be in the next chunk.
    const held = /\r{0,2}$/.exec(text.slice(-2))?.[0] ?? '';
    const lines = text.slice(0, text.length - held.length).split(LINE_BREAK);
    rest = lines.pop() ?? '';
    for (const text of lines) {
      yield { line: line++, text, endsLine: true };
      // A spreadsheet may write a million empty rows, which fill no batch and so wait for nothing.
      if (line % LINES_PER_TURN === 0) await setImmediate();
    }
    if (rest.length > MAX_ENTRY_LENGTH) {
      yield { line, text: rest, endsLine: false };
      rest = '';
    }
    rest += held;
  }
  // Old DOS programs end a file with Ctrl-Z.
  yield { line, text: rest.replaceAll('\x1a', '').trimEnd(), endsLine: true };
}

export async function* linesOf(pieces: AsyncIterable<Piece>): AsyncGenerator<Line> {
  let overlong = false;
  for await (const { line, text, endsLine } of pieces) {
    if (endsLine) yield { line, text: overlong || text.length > MAX_ENTRY_LENGTH ? null : text };
    overlong = !endsLine;
  }
}
