export const MAX_ENTRIES = 2_000_000;
/** Characters in one line of a table, or in one person's JSON. */
export const MAX_ENTRY_LENGTH = 200_000;
export const MAX_UPLOAD_MEGABYTES = 256;
export const MAX_UPLOAD_BYTES: number = MAX_UPLOAD_MEGABYTES * 2 ** 20;
/** An upload arrives in parts, which need no exception from the limit on a request's size. */
export const PART_BYTES: number = 256 * 1024;
