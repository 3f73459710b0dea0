/** The columns that rules can be built from, each with a likely condition to start from. */
import { type Attribute, columnKey } from '@smcut/admissions';
import type { Problem } from '@smcut/io';
import { constantOf, type Term } from '../steps/policy/clauses.js';

type Side = Term['side'];

const [SAMPLE, MOST_VALUES] = [2000, 50];

function valuesIn(cells: ArrayLike<Attribute>): string[] {
  const texts = Array.from({ length: Math.min(SAMPLE, cells.length) }, (_, row) =>
    Number.isNaN(cells[row]) ? '' : String(cells[row] ?? ''),
  );
  return [...new Set(texts.flatMap((text) => text.split(';').map((item) => item.trim())))].filter(Boolean);
}

const lower = (values: readonly string[]): Set<string> => new Set(values.map((each) => each.toLowerCase()));
const isMostly = (values: readonly string[], test: (value: string) => boolean): boolean =>
  2 * values.filter((value) => test(value.toLowerCase())).length > values.length;

function termOf(side: Side, header: string, cells: ArrayLike<Attribute>): Term & { isList: boolean } {
  const key = columnKey(header);
  const text = /^\p{L}/u.test(key) ? `${side}.${key}` : `${side}["${key}"]`;
  const values = valuesIn(cells);
  const isYesNo = isMostly(values, (value) => /^(yes|no|y|true|false|x)$/.test(value));
  const isNumber =
    key !== 'id' && isMostly(values, (value) => Number.isFinite(Number(value.replace(',', '.'))));
  const middle = values.toSorted((a, b) => parseFloat(a) - parseFloat(b))[values.length >> 1];
  const test = isNumber ? `>= ${constantOf(middle)}` : `= ${constantOf(values[0] ?? '')}`;
  return {
    text,
    side,
    label: key === 'id' ? `The ${side}` : `${side === 'student' ? 'Student' : 'School'}’s ${header}`,
    header,
    holds: isYesNo ? 'yes or no' : isNumber ? 'numbers' : 'text',
    values,
    start: isYesNo ? text : `${text} ${test}`,
    isList: Array.prototype.some.call(cells, (cell: Attribute) => String(cell).includes(';')),
  };
}

function termsOn(side: Side, problem: Problem): ReturnType<typeof termOf>[] {
  const { attributes, rules, lists } = problem;
  const { tier, score, rank } = rules?.students ?? {};
  const columns = Object.entries({
    ...attributes?.[`${side}s`],
    ...(side === 'student' ? { tier, score, rank } : { capacity: lists.capacities }),
    id: lists[`${side}Ids`],
  });
  const terms = columns.flatMap(([header, cells]) => (cells ? termOf(side, header, cells) : []));
  return terms.filter(({ text }, index) => terms.findIndex((other) => other.text === text) === index);
}

/** A new rule starts on the first column, and these are seldom meant. */
const isPersonal = ({ header }: Term): boolean =>
  /name|e-?mail|phone|address|timestamp|comment|^id$/i.test(header);

export function termsOf(problem: Problem): Term[] {
  const [students, schools] = [termsOn('student', problem), termsOn('school', problem)];
  const linked = students.map((term): Term => {
    const twin = schools.find(({ values, holds, header }) => {
      const theirs = lower(values);
      const isAlike = holds === 'text' || columnKey(term.header) === columnKey(header).replace(/s$/, '');
      return term.header !== 'id' && isAlike && isMostly(term.values, (value) => theirs.has(value));
    });
    if (twin?.header === 'id') return { ...term, holds: 'schools', start: `school.id in ${term.text}` };
    return twin ? { ...term, start: `${term.text} ${twin.isList ? 'in' : '='} ${twin.text}` } : term;
  });
  const all = [linked, schools].flatMap((side): Term[] =>
    side.toSorted((a, b) => Number(isPersonal(a)) - Number(isPersonal(b))),
  );
  const places = all.filter(({ text }) => /^\w+\.(latitude|longitude)$/.test(text));
  const distance: Term = {
    text: 'distance',
    side: 'student',
    label: 'Distance in km',
    header: '',
    holds: 'numbers',
    values: [],
    start: 'distance < 3',
  };
  return (places.length === 4 ? [distance, ...all.filter((term) => !places.includes(term))] : all).map(
    (term) => ({ ...term, values: term.values.slice(0, MOST_VALUES) }),
  );
}
