import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { ENCODINGS, type Encoding } from '../encodings';
import { refuseFile } from '../problems';
import { looksSpelled } from './spelling';

const USED_IN: Partial<Record<Encoding, string>> = {
  'windows-1258': 'VN vi',
  shift_jis: 'JP ja',
  'windows-1250': 'CZ HR HU PL RO SI SK',
  'windows-1251': 'BG BY KZ MK RS RU UA',
  'windows-1253': 'CY GR',
  'windows-1254': 'TR',
  'windows-1255': 'IL',
  'windows-1256': 'AE EG IQ JO KW QA SA',
  'windows-1257': 'EE LT LV',
  'windows-874': 'TH',
  gbk: 'CN',
  big5: 'HK TW',
  'euc-kr': 'KR',
};

const MOST_LIKELY: Encoding[] = ['windows-1252', 'windows-1258', 'shift_jis'];
const SHARE_THAT_MUST_MAKE_SENSE = 0.6;
const CONFIDENT = 40;

/**
 * Chooses the code page under which the most words are spelled like words. chardet alone will not do: it
 * needs prose, not a few names, and does not know the Vietnamese page.
 */
export function guessCodePage(words: Buffer[], tenant: { region: string | null; locale: string }): Encoding {
  const scores = ENCODINGS.map(
    (page) => words.filter((word) => looksSpelled(iconv.decode(word, page))).length,
  );
  const best = Math.max(...scores);
  // A UTF-8 file with a few damaged rows, which are then refused one by one.
  if (best > 0 && scores[ENCODINGS.indexOf('utf-8')] === best) return 'utf-8';
  if (best < words.length * SHARE_THAT_MUST_MAKE_SENSE) refuseFile('encodingUnknown');

  const tied = ENCODINGS.filter((_, index) => scores[index] === best);
  const sample = Buffer.concat(words.flatMap((word) => [word, Buffer.from(' ')]));
  const local = (place: string | null) =>
    tied.find((page) => place && USED_IN[page]?.split(' ').includes(place));
  const agreed = new Set(tied.map((page) => iconv.decode(sample, page))).size === 1 ? tied[0] : undefined;
  return (
    agreed ??
    local(tenant.region) ??
    local(tenant.locale) ??
    MOST_LIKELY.find((page) => tied.includes(page)) ??
    recognized(sample, tied) ??
    refuseFile('encodingAmbiguous', { candidates: tied.join(', ') })
  );
}

function recognized(sample: Buffer, candidates: Encoding[]): Encoding | undefined {
  const [first] = analyse(sample);
  const name = first && first.confidence >= CONFIDENT && first.name.toLowerCase().replace('gb18030', 'gbk');
  return candidates.find((page) => page === name);
}
