/** What a file without a byte-order mark may be in, with the name that Windows gives each. */
export const ENCODINGS = [
  'utf-8',
  'windows-1252',
  'windows-1258',
  'shift_jis',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'windows-874',
  'gbk',
  'big5',
  'euc-kr',
  'macintosh',
  'cp850',
] as const;

export type Encoding = (typeof ENCODINGS)[number];
