// A spreadsheet set to another separator also starts a cell after a semicolon, a tab or a line break.
const CELL_START = '(?<=^|[;\\t\\r\\n])';
// Apostrophes that were already there are looked past, so that marking can be undone exactly.
const FORMULA = `(?=['" ]*[=+\\-@＝＋－＠])`;
const UNMARKED = new RegExp(CELL_START + FORMULA, 'g');
const MARKED = new RegExp(`${CELL_START}'${FORMULA}`, 'g');

/** Puts an apostrophe before whatever a spreadsheet would run as a formula. */
export function markAsText(cell: string): string {
  return cell.replace(UNMARKED, "'");
}

export function unmarkText(cell: string): string {
  return cell.includes("'") ? cell.replace(MARKED, '') : cell;
}
