/** Numbers and lists, in words. */

// Not Intl, which takes longer to load than a small market takes to solve.
const grouped = (text: string): string =>
  text.replace(/\d{4,}/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ','));

/** From here on a double has no decimals to show, and soon not all its digits. */
const HUGE = 1e15;

/** With thousands marked, and at most four decimals unless the number is tiny. */
export function figure(value: number): string {
  if (Number.isSafeInteger(value)) return grouped(String(value));
  if (Math.abs(value) < 0.01) return String(Number(value.toPrecision(3)));
  if (Math.abs(value) >= HUGE) return Number(value.toPrecision(6)).toExponential();
  const [whole, decimals] = String(Number(value.toFixed(4))).split('.');
  return decimals ? `${grouped(whole)}.${decimals}` : grouped(whole);
}

/** With thousands marked, and two decimals. */
export const fixed = (value: number): string =>
  Math.abs(value) < HUGE ? grouped(value.toFixed(2)) : figure(value);

/** A count in decimal, which may have thousands of digits. */
export function bigFigure(digits: string): string {
  return digits.length <= 15
    ? grouped(digits)
    : `${digits[0]}.${digits.slice(1, 3)} × 10^${digits.length - 1}`;
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${figure(count)} ${count === 1 ? one : many}`;

export function ordinal(rank: number): string {
  const ending = Math.floor(rank / 10) % 10 === 1 ? undefined : ['th', 'st', 'nd', 'rd'][rank % 10];
  return `${figure(rank)}${ending ?? 'th'}`;
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

/** The first few items with commas, and how many more there are. Only those few are put into words. */
export function listed<Item>(
  items: readonly Item[],
  most = 6,
  wordsFor: (item: Item) => string = String,
): string {
  const rest = items.length - most;
  const shown = (rest > 1 ? items.slice(0, most) : items).map((item) => wordsFor(item)).join(', ');
  return rest > 1 ? `${shown} and ${figure(rest)} more` : shown;
}

const withMinus = (text: string): string => text.replace(/^-/, '−');

/** Two decimals at most, unless that would hide a small number. */
export const rounded = (value: number): string =>
  withMinus(figure(Math.abs(value) < 0.1 ? value : Number(value.toFixed(2))));

/** Exactly two decimals, so that a column lines up. */
export const twoDecimals = (value: number): string => withMinus(fixed(value).replace(/^-(?=0\.00$)/, ''));

export function signed(value: number, format = rounded): string {
  return `${value > 0 && format(value) !== format(0) ? '+' : ''}${format(value)}`;
}

/** A format for means with enough decimals, from two to four, to tell these apart. */
export function meansLike(means: readonly number[]): (mean: number) => string {
  const kinds = (decimals: number): number => new Set(means.map((mean) => mean.toFixed(decimals))).size;
  const decimals = [2, 3].find((few) => kinds(few) === kinds(4)) ?? 4;
  return (mean) => mean.toFixed(decimals);
}
