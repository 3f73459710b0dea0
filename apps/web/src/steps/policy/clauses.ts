/** The conditions that menus can show. A rule is only ever its text: menus read it, and write it anew. */

/** A column, or the distance. */
export interface Term {
  /** As a rule writes it. */
  readonly text: string;
  readonly side: 'student' | 'school';
  readonly label: string;
  readonly header: string;
  readonly holds: 'yes or no' | 'numbers' | 'schools' | 'text';
  /** Some of its values. */
  readonly values: readonly string[];
  /** A likely condition on it. */
  readonly start: string;
}

export const TESTS = [
  ['yes', 'is yes'],
  ['no', 'is no'],
  ['=', 'is'],
  ['!=', 'is not'],
  ['>=', 'is at least'],
  ['>', 'is over'],
  ['<=', 'is at most'],
  ['<', 'is under'],
  ['in', 'is among'],
  ['has', 'includes'],
] as const;

export type Test = (typeof TESTS)[number][0];

export interface Clause {
  readonly left: string;
  readonly test: Test;
  /** A term or a constant, as a rule writes it. A yes or no has none. */
  readonly right?: string;
}

export interface Sentence {
  readonly joiner: 'and' | 'or';
  readonly clauses: readonly Clause[];
}

const NUMBER = String.raw`-?\d+(?:\.\d+)?`;
const QUOTED = String.raw`"(?:[^"\\\n]|\\["\\])*"`;
const OPERAND = String.raw`(?:student|school)(?:\.[\p{L}\p{M}\p{N}_]+|\["[^"]*"\])|distance|${NUMBER}|${QUOTED}`;
const CLAUSE = String.raw`\s*(not\s+)?(${OPERAND})(?:\s*(!=|<=|>=|=|<|>|\sin\s)\s*(${OPERAND}))?(?:\s+(and|or)\s+(?=\S)|\s*$)`;

/** Leading zeros are kept, as in a postcode. */
export const constantOf = (value: string): string =>
  /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`;

export const valueOf = (constant: string): string =>
  constant.startsWith('"') ? constant.slice(1, -1).replace(/\\(.)/g, '$1') : constant;

const isConstant = (operand: string): boolean => /^["\d-]/.test(operand);

/** Undefined unless the menus can show all of it. */
export function sentenceOf(text: string, terms: readonly Term[]): Sentence | undefined {
  const isTerm = (operand: string): boolean => terms.some((term) => term.text === operand);
  const found = [...text.matchAll(new RegExp(CLAUSE, 'guy'))];
  const joiners = new Set(found.flatMap((match) => match[5] ?? []));
  if (found.length === 0 || found.map(([whole]) => whole).join('') !== text || joiners.size > 1)
    return undefined;
  const clauses = found.flatMap(([, not, left, sign, right]): Clause[] => {
    if (!sign) return [{ left, test: not ? 'no' : 'yes' }];
    if (not) return [];
    const test = sign.trim() as Test;
    const isTurned = test === 'in' && (isConstant(left) || left === 'school.id') && !isConstant(right);
    return [isTurned ? { left: right, test: 'has', right: left } : { left, test, right }];
  });
  const isKnown = ({ left, right = '0' }: Clause): boolean =>
    isTerm(left) && (isTerm(right) || isConstant(right));
  if (clauses.length < found.length || !clauses.every(isKnown)) return undefined;
  return { joiner: joiners.has('or') ? 'or' : 'and', clauses };
}

function clauseText({ left, test, right = '""' }: Clause): string {
  if (test === 'yes' || test === 'no') return test === 'no' ? `not ${left}` : left;
  return test === 'has' ? `${right} in ${left}` : `${left} ${test} ${right}`;
}

export const textOf = ({ joiner, clauses }: Sentence): string => clauses.map(clauseText).join(` ${joiner} `);

function clauseName({ left, test, right = '""' }: Clause, terms: readonly Term[]): string {
  const [own, other] = [left, right].map((operand) => terms.find(({ text }) => text === operand));
  const subject = own?.side === 'student' && own.header && left !== 'student.id' ? own.header : own?.label;
  if (test === 'yes' || (test === 'has' && right === 'school.id')) return `${subject}`;
  if (test === '=' && own?.side === 'student' && other?.side === 'school' && right !== 'school.id')
    return `Same ${other.header} as the school`;
  const words = TESTS.find(([known]) => known === test)?.[1];
  const object = other?.label.replace(/^./, (first) => first.toLowerCase()) ?? valueOf(right);
  return `${subject} ${words}${test === 'no' ? '' : ` ${object}`}`;
}

/** A name in the words of the user's own headers, where the menus can show the condition. */
export function nameFor(text: string, terms: readonly Term[]): string | undefined {
  const sentence = sentenceOf(text, terms);
  return sentence?.clauses.map((clause) => clauseName(clause, terms)).join(` ${sentence.joiner} `);
}

/** The term's likely condition, as far as it can be said with these terms. */
export const clauseOn = (term: Term, terms: readonly Term[]): Clause =>
  sentenceOf(term.start, terms)?.clauses[0] ?? { left: term.text, test: '=', right: '""' };
