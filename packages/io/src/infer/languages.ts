/** What forms ask, and how people answer, in other languages than English too. */
import { isChoice, mentionsChoice, ordinalIn, wordsOf } from './vocabulary.js';

const YES =
  /^(y(es)?(,? please)?|true|x|[✓✔☑✅]\ufe0f?|checked|selected|ja?|wahr|waar|oui|vrai|s[iíì]|sim|verdade?i?e?ro|vero|tak|ano|igen|kyllä|evet|да|так|ναι|はい|是|예|네|نعم)$/iu;
const NO =
  /^(no?|no,? thank(s| you)|false|☐|unchecked|not selected|nein|falsch|nee|onwaar|non|faux|n[aã]o|falso|ne[ijm]?|nie|ei|hayır|нет|ні|όχι|いいえ|否|아니[요오]|لا)$/iu;

/** True for a tick or a yes, and false for a no. */
export const tickIn = (cell: string): boolean | undefined =>
  YES.test(cell) || (NO.test(cell) ? false : undefined);

const PLACES = [
  /^(erst|premi[eè]r|prim|eerste)|一/,
  /^(zweit|deuxi|se[cg][ou]nd|tweede)|二/,
  /^(dritt|troisi|ter[cz]|derde)|三/,
  /^(viert|quatri|[cq]uart|vierde)|四/,
  /^(fünft|cinqui|quint|vijfde)|五/,
  /^(sechst|sixi|se[xs]t|zesde)|六/,
];

/** The number of a choice such as `2nd choice`, `2. Wahl` or `Segunda opción`. */
export function placeIn(text: string): number | undefined {
  if (!mentionsChoice(text)) return isChoice(text, 'rank') ? ordinalIn(text) : undefined;
  const places = wordsOf(text).map((word) => PLACES.findIndex((pattern) => pattern.test(word)) + 1);
  return ordinalIn(text) ?? places.find(Boolean);
}

/** Whether a header is for when a form was sent. */
export const namesSendingTime = (header: string): boolean =>
  /^(time ?stamp|(date )?submi\w+( (date|time|at|on))?|date|datum|fecha|data|zeitstempel|horodat\w+|marca (temporal|de tiempo)|carimbo de data\/hora|tijdstempel|informazioni cronologiche|tidsstämpel|aikaleima|sygnatura czasowa|отметка времени|タイムスタンプ|타임스탬프|时间戳记|時間戳記)$/i.test(
    header,
  );
