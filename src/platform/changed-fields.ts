import { isDeepStrictEqual } from 'node:util';

/** The names of the values that are given and differ, so that saving a form unchanged records nothing. */
export function changedFields<Row>(current: Row, changes: Partial<Row>): Array<keyof Row & string> {
  const fields = Object.keys(changes) as Array<keyof Row & string>;
  return fields.filter(
    (field) => changes[field] !== undefined && !isDeepStrictEqual(changes[field], current[field]),
  );
}
