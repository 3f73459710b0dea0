// An office's rules as a parent could read them.
import type {
  Condition,
  Expression,
  LocalCondition,
  Measure,
  OfficeRules,
  Priority,
} from '@smcut/admissions';

const OPERATORS: Readonly<Record<string, string>> = {
  '<=': 'is at most',
  '>=': 'is at least',
  '!=': 'is not',
  '<>': 'is not',
  '==': 'is',
  '=': 'is',
  '<': 'is under',
  '>': 'is over',
  '*': '×',
  in: 'is among',
};

/** Quoted text is matched first, and stays as it is. */
const TERM = /"[^"]*"|'[^']*'|\b(student|school)\.([\p{L}\p{N}_]+)|[<>!=]=|<>|[<>=*]|\bin\b|\bdistance\b/giu;

function inWords(expression: Expression | undefined): string {
  if (typeof expression !== 'string') return 'a rule of the office’s own program';
  const words = expression.replace(TERM, (term, side?: string, column?: string) => {
    if (side && column)
      return column.toLowerCase() === 'id'
        ? `the ${side.toLowerCase()}`
        : `the ${side.toLowerCase()}’s “${column.replaceAll('_', ' ')}”`;
    return /^distance$/i.test(term)
      ? 'the distance in km'
      : OPERATORS[term.toLowerCase()]
        ? ` ${OPERATORS[term.toLowerCase()]} `
        : term;
  });
  return words.replace(/\s+/g, ' ').trim();
}

const conditionText = ({ name, if: test }: Condition): string =>
  name ? `${name} (${inWords(test)})` : inWords(test);
const placeText = ({ at }: LocalCondition): string => (at === undefined ? '' : `, where ${inWords(at)}`);

function measureText({ name, highest, lowest }: Measure): string {
  if (!name && typeof lowest === 'string' && /^\s*distance\s*$/i.test(lowest))
    return 'the nearest first, in a straight line';
  return `${name ? `${name}: ` : ''}${inWords(highest ?? lowest)}, ${highest === undefined ? 'lowest' : 'highest'} first`;
}

function priorityText(line: Priority): string {
  if ('tiers' in line) return line.tiers.map(conditionText).join('; then ');
  return 'if' in line ? conditionText(line) : measureText(line);
}

export function rulesInWords({
  guarantee,
  eligible = [],
  priority = [],
  reserves = [],
  fallback,
}: OfficeRules): { part: keyof OfficeRules; text: string }[] {
  const under = (part: keyof OfficeRules, texts: string[]): { part: keyof OfficeRules; text: string }[] =>
    texts.map((text) => ({ part, text }));
  return [
    ...under(
      'guarantee',
      guarantee === undefined ? [] : [`a seat at ${inWords(guarantee as Expression)}, before all else`],
    ),
    ...under(
      'eligible',
      eligible.map((rule) => conditionText(rule) + placeText(rule)),
    ),
    ...under(
      'priority',
      priority.map((line, index) => `${index + 1}. ${priorityText(line)}`),
    ),
    ...under(
      'reserves',
      reserves.map(
        (rule) =>
          `${rule.seats} ${String(rule.seats).includes('%') ? 'of the seats' : String(rule.seats) === '1' ? 'seat' : 'seats'} for ${conditionText(rule)}${placeText(rule)}`,
      ),
    ),
    ...under(
      'fallback',
      fallback ? [`those left without a seat get a free one: ${measureText(fallback)}`] : [],
    ),
  ];
}
