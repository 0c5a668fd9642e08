/** The letters that a language adds to ASCII. A wrong code page mixes those of several in one word. */
const ALPHABETS = [
  'äöüßé',
  'àâæçéèêëîïôœùûüÿ',
  'áéíóúüñ',
  'áàâãçéêíóôõúü',
  'àèéìíòóùúïüç',
  'æøåäöé',
  'áðéíóúýþæöø',
  'áčďéěíňóřšťúůýž',
  'áäčďéíĺľňóôŕšťúýž',
  'ąćęłńóśźż',
  'áéíóöőúüű',
  'čćđšž',
  'ăâîşţ',
  'çğıöşüâ',
  'ąčęėįšųūž',
  'āčēģīķļņšūž',
  'äöõüšž',
].map((letters) => new RegExp(`^(?=.*[a-z])[a-z${letters}]+$`));

const OTHER_SCRIPTS = [
  /^(?=.*[аеёиоуыэюяієї])[а-яёіїєґўђјљњћџ]+$/,
  /^(?=.*[αεηιουωάέήίόύώ])[ά-ώ]+$/,
  /^[א-ת]+$/,
  /^[ء-ي]+$/,
  /^[ก-ฮเ-ไ][ก-ฺเ-์]+$/,
  /^[\p{Script=Han}ぁ-ゖァ-ヺー]+$/u,
  /^[가-힣]+$/,
];

const TONE = /[\u0300\u0301\u0303\u0309\u0323]/;
const VIETNAMESE_SYLLABLE =
  /^(?:ngh?|[cgknpt]h|tr|qu|gi|[bcdđghklmnprstvx])?(?:[aeêioôơuưy]{1,3}|[ouy]?[ăâ](?=[cmnptuy])[uy]?)(?:ch|ng|nh|[cmnpt])?$/;

const USUAL_CASE = /^(?:Ma?c|D[ei]|L[ae])?\p{Lu}?\P{Lu}*$|^\P{Ll}+$/u;
const BETWEEN_WORDS = /[ -@[-`{-~\u00a0\u3000・（）–—]+|^[“«„‘]|[”»“]$|(?<=^\p{Lu}|^[dl])’|’s?$/u;

function isWord(word: string): boolean {
  if (/^[a-z]*$/i.test(word)) return true;
  if (!USUAL_CASE.test(word)) return false;
  const lower = word.replace('İ', 'i').toLowerCase();
  const toneless = lower.normalize('NFD').replace(TONE, '').normalize('NFC');
  return (
    VIETNAMESE_SYLLABLE.test(toneless) || [ALPHABETS, OTHER_SCRIPTS].flat().some((one) => one.test(lower))
  );
}

/** Whether text could be a name in some language, and not the wreck of one. */
export function looksSpelled(text: string): boolean {
  return text.normalize('NFC').split(BETWEEN_WORDS).every(isWord);
}
