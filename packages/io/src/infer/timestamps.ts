/** When a form was sent, in the ways that form tools write it around the world. */
import type { Columns } from './columns.js';
import { share } from './header.js';
import { namesSendingTime } from './languages.js';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const MORNING =
  /(?<!\p{L})(a\.? ?m\.?|vorm\.?|π\.?μ\.?|ص|sa|öö|dop\.?|fm|de\.|da manhã)(?!\p{L})|午前|上午|凌晨|오전/u;
const EVENING =
  /(?<!\p{L})(p\.? ?m\.?|nachm\.?|μ\.?μ\.?|م|ch|ös|odp\.?|em|du\.|da (tarde|noite))(?!\p{L})|午後|下午|晚上|오후/u;
const OFFSET = /(?:gmt|utc|غرينتش|(?<=\d) ?)([+-])(\d\d?):?(\d\d)?(?: \(.*\))?$/;
const CLOCKS = [
  /(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?/,
  /(?<=\d{2},? (?:\p{L}+\.? )?)(\d\d?)[.h](\d\d)(?:\.(\d\d))?(?![\d.])/u,
  /(\d\d?)[時时시] ?(\d\d?)[分분](?: ?(\d\d?)[秒초])?/,
];
const LANGUAGES = 'en es fr de pt it nl pl sv da fi cs ro hu tr id ru uk'.split(' ');

let months: Map<string, number> | undefined;

function monthNamed(word: string): number | undefined {
  months ??= new Map(
    LANGUAGES.toReversed().flatMap((language) =>
      (['short', 'long'] as const).flatMap((month) => {
        const format = new Intl.DateTimeFormat(language, { month, day: 'numeric', timeZone: 'UTC' });
        return Array.from({ length: 12 }, (_, index): [string, number] => {
          const name =
            format.formatToParts(Date.UTC(2000, index)).find(({ type }) => type === 'month')?.value ?? '';
          return [name.toLowerCase().replace('.', ''), index + 1];
        });
      }),
    ),
  );
  return months.get(word);
}

export interface Moment {
  /** In milliseconds, read with the day first, the month first, and a short year first. NaN where it cannot be read so. */
  readonly times: readonly [number, number, number];
  /** Words that were not understood. They may be a zone, or say which half of the day it is. */
  readonly rest: string;
}

/** In small letters and Latin digits. The Arabic and Persian ones end in their value. */
const plainly = (stamp: string): string =>
  stamp
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16));

export function momentOf(stamp: string): Moment {
  // A spreadsheet's serial day, or a count of seconds: either rises with time.
  if (/^\d{5,}([.,]\d+)?$/.test(stamp)) {
    const count = Number(stamp.replace(',', '.')) * DAY;
    return { times: [count, count, count], rest: '' };
  }
  let text = plainly(stamp);
  const take = (pattern: RegExp | undefined): string[] => {
    const found = pattern?.exec(text);
    if (found) text = text.replace(found[0], ' ');
    return found ?? [];
  };
  const [, sign, aheadHours = 0, aheadMinutes = 0] = text.includes(':') ? take(OFFSET) : [];
  const [, hours = 0, minutes = 0, seconds = 0] = take(CLOCKS.find((clock) => clock.test(text)));
  const half = take(EVENING).length > 0 ? 12 : take(MORNING).length > 0 ? 0 : undefined;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + half;
  const ahead = (sign === '-' ? -1 : 1) * (Number(aheadHours) + Number(aheadMinutes) / 60);
  const clock = (hour - ahead + Number(minutes) / 60 + Number(seconds) / 3600) * HOUR;
  const at = (year: string, month: string | number, day: string): number =>
    Number(month) > 12 || Number(day) > 31
      ? NaN
      : Date.UTC(Number(year), Number(month) - 1, Number(day)) + clock;
  const words: string[] = text.match(/\p{L}+/gu) ?? [];
  const [a = '', b = '', c, more] = text.match(/\d+/g) ?? [];
  // In Spanish and Italian, "mar" is a weekday too, which comes first.
  const named = c === undefined ? words.findLast(monthNamed) : undefined;
  const rest = words
    .filter(
      (word) => word !== named && !/^([tz年月日년월일]|at|de|gmt|utc|uhr|klo?|à|st|nd|rd|th)$/.test(word),
    )
    .join(' ');
  const only = (time: number): Moment => ({ times: [time, time, time], rest });
  if (named && b)
    return only(a.length === 4 ? at(a, monthNamed(named) ?? NaN, b) : at(b, monthNamed(named) ?? NaN, a));
  if (c === undefined || more !== undefined) return only(NaN);
  if (a.length === 4) return only(at(a, b, c));
  // Nobody who writes the month first parts it with a point.
  const dayFirst = at(c, b, a);
  return /\d\. ?\d/.test(text) && !Number.isNaN(dayFirst)
    ? only(dayFirst)
    : { times: [dayFirst, at(c, a, b), c.length === 2 ? at(a, b, c) : NaN], rest };
}

/** It takes this many rows in order to show how a column's dates run. */
const CONVINCING_ROWS = 10;

/** Which of a moment's times a whole column may mean. */
export function conventionsOf(moments: readonly Moment[]): number[] {
  const readable = moments.filter(({ times }) => !times.every(Number.isNaN));
  const yearsBy = (way: number): number =>
    new Set(readable.map(({ times }) => new Date(times[way]).getUTCFullYear())).size;
  // In `26/03/05`, the part that stays the same is the year.
  const ways = yearsBy(2) === 1 && yearsBy(0) > 1 ? [0, 1, 2] : [0, 1];
  const able = ways.filter((way) => readable.every(({ times }) => !Number.isNaN(times[way])));
  const rising = able.filter((way) =>
    readable.every(({ times }, i) => i === 0 || readable[i - 1].times[way] <= times[way]),
  );
  return rising.length > 0 && readable.length >= CONVINCING_ROWS ? rising : able;
}

/** The place of the latest, and of the last among equals. It is -1 if that is in doubt. */
export function latestOf(moments: readonly Moment[], conventions: readonly number[]): number {
  const [first = -1, ...others] = conventions.map((way) => {
    const latest = moments.reduce((a, b) => (a.times[way] > b.times[way] ? a : b));
    const isNoon = (time: number): boolean => Math.floor((time % DAY) / HOUR) === 12;
    const isBefore = ({ times, rest }: Moment): boolean =>
      rest === latest.rest && !(rest && isNoon(latest.times[way]))
        ? times[way] <= latest.times[way]
        : Math.floor(times[way] / DAY) < Math.floor(latest.times[way] / DAY);
    return moments.every((moment) => moment === latest || isBefore(moment)) ? moments.indexOf(latest) : -1;
  });
  return others.every((other) => other === first) ? first : -1;
}

/** The columns that say when a form was sent, or begun. */
export function timeColumns(columns: Columns): number[] {
  const hasDigits = (cell: string): boolean => /\d/.test(plainly(cell));
  const hasTime = (cell: string): boolean => {
    const text = cell.length < 80 ? plainly(cell) : '';
    const clock = CLOCKS.find((each) => each.test(text));
    return clock !== undefined && /\d{4}|\d[-/.]\w+[-/.]\d/.test(text.replace(clock, ''));
  };
  return [...columns.names.keys()].filter(
    (column) =>
      !columns.isDismissed(column) &&
      share(columns.values(column), namesSendingTime(columns.names[column]) ? hasDigits : hasTime) > 0.5,
  );
}

/** A form counts from when it was completed, which stands after when it was begun. It is -1 if no column says. */
export function timestampColumn(columns: Columns): number {
  const [given] = columns.columnsWith('timestamp');
  const [first = -1, second] = timeColumns(columns);
  const isLater = ({ cells }: { cells: readonly string[] }): boolean => {
    const [begun, ended] = [first, first + 1].map((column) => momentOf(cells[column] ?? '').times);
    return ended.some((time, way) => time >= begun[way]);
  };
  return given ?? (second === first + 1 && share(columns.sample, isLater) > 0.5 ? second : first);
}
