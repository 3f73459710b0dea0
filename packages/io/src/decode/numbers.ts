const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function decimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/**
 * Reads a decimal (`0.25`, `-1e3`), a fraction (`1/3`) or a percentage (`25%`).
 * @returns undefined for anything else, and for what is not finite.
 */
export function parseNumber(text: string): number | undefined {
  const [top, bottom = '1', extra] = text.replace(/%\s*$/, '/100').split('/', 3);
  const value = decimal(top.trim()) / decimal(bottom.trim());
  return extra === undefined && Number.isFinite(value) ? value : undefined;
}

export type DecimalMark = 'point' | 'comma';

const SPELLINGS = {
  point: /^[+-]?([1-9]\d{0,2}(,\d{3})+(\.\d*)?|[^,]*)$/,
  comma: /^[+-]?([1-9]\d{0,2}(\.\d{3})+(,\d*)?|[^.]*)$/,
};

/** Reads a number as people type it, thousands separators included, given its decimal mark. */
export function parseTyped(text: string, mark: DecimalMark): number | undefined {
  const plain = text
    .normalize('NFKC')
    .replace(/^[−–]/, '-')
    .replace(/(?<=^[+-]?\d{1,3}(?:[ '’]\d{3}){0,4})[ '’](?=\d{3}(?!\d))/g, '');
  if (!SPELLINGS[mark].test(plain)) return undefined;
  return parseNumber(
    mark === 'point' ? plain.replaceAll(',', '') : plain.replaceAll('.', '').replace(',', '.'),
  );
}

/** Whether the text is a number with either decimal mark. */
export function isNumeric(text: string): boolean {
  return (parseTyped(text, 'point') ?? parseTyped(text, 'comma')) !== undefined;
}

/** The value of up to 15 plain digits, or -1: the common case, without a regular expression. */
export function parseDigits(text: string): number {
  if (text.length === 0 || text.length > 15) return -1;
  let value = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return value;
}
