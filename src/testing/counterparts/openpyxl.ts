import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { findProgram } from '../harness/program';

const BEFORE = `
import csv, datetime, io, json, re, sys, zipfile
import openpyxl
given = sys.stdin.read()
book = openpyxl.Workbook(write_only=WRITE_ONLY)
sheet = book.create_sheet() if WRITE_ONLY else book.active
edit = lambda parts: None

def share_texts(parts):
    """Moves the first sheet's texts to the shared table, where Excel keeps them."""
    texts, path = {}, 'xl/worksheets/sheet1.xml'
    number = lambda cell: 't="s"><v>%d</v>' % texts.setdefault(cell[1], len(texts))
    parts[path] = re.sub('t="inlineStr"><is>(.*?)</is>', number, parts[path])
    if texts:
        parts['xl/sharedStrings.xml'] = '<sst>%s</sst>' % ''.join('<si>%s</si>' % text for text in texts)
        links, kind = 'xl/_rels/workbook.xml.rels', openpyxl.xml.constants.REL_NS + '/sharedStrings'
        link = '<Relationship Id="texts" Type="%s" Target="sharedStrings.xml"/></' % kind
        parts[links] = parts[links].replace('</', link)
`;

const AFTER = `
saved, edited = io.BytesIO(), io.BytesIO()
book.save(saved)
with zipfile.ZipFile(saved) as archive:
    parts = {name: archive.read(name).decode() for name in archive.namelist()}
before = dict(parts)
edit(parts)
with zipfile.ZipFile(edited, 'w', zipfile.ZIP_DEFLATED) as archive:
    for name, text in parts.items():
        archive.writestr(name, text)
sys.stdout.buffer.write((saved if parts == before else edited).getvalue())
`;

/** Fills the first sheet with the CSV in `given`. */
export const FROM_CSV =
  'for row in csv.reader(io.StringIO(given)): sheet.append([cell or None for cell in row])';

/**
 * An `.xlsx` file that openpyxl wrote. The Python fills `book` and its first `sheet`, and may set `edit` to a
 * function that changes the saved XML parts.
 */
export async function writeWorkbook(python: string, given = '', writeOnly = false): Promise<Buffer> {
  const script = [`WRITE_ONLY = ${writeOnly ? 'True' : 'False'}`, BEFORE, python, AFTER].join('\n');
  const options = { encoding: 'buffer', maxBuffer: 2 ** 28 } as const;
  const running = promisify(execFile)(findProgram('python3'), ['-X', 'utf8', '-c', script], options);
  running.child.stdin?.end(given);
  return (await running).stdout;
}
