/**
 * The Glasgow hospitals/residents form: a line with both counts, `id list…` for each resident, then
 * `id capacity list…` for each hospital. Ties are in parentheses.
 */
import { checkCapacity, type Draft, type ListRole, type Parts } from './draft.js';
import { limits } from './limits.js';
import { ListBuilder } from './lists.js';
import { type Log, quote, type Reporter } from './notes.js';
import { parseNumber } from './numbers.js';

/** Some tools put a colon after the id and the capacity, or commas in the list. */
const TOKENS = /[()]|[^\s():,]+/g;

function readList(
  tokens: string[],
  from: number,
  reporter: Reporter,
  add: (id: string, rank: number) => void,
): void {
  let tied = false;
  for (let i = from, rank = 1; i < tokens.length; i++) {
    const token = tokens[i];
    if (token !== '(' && token !== ')') add(token, rank);
    else if (tied === (token === '('))
      return reporter.error(tied ? 'ties cannot be nested' : 'a ")" has no "("');
    else tied = !tied;
    if (!tied) rank++;
  }
  if (tied) reporter.error('a "(" is not closed');
}

/** The parts of a problem in Glasgow text. */
export function glasgowParts(text: string, file: string, log: Log): Parts {
  const lines: { text: string; number: number }[] = [];
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number++;
    if (/^\s*[^\s#]/.test(line)) lines.push({ text: line, number });
    if (lines.length > limits.students + limits.schools + 1)
      log.at(file).fail('more lines than the limits allow');
  }
  number = lines[0]?.number ?? 1;
  const reporter = log.at(file, () => `line ${number}`);
  const counts = /^\s*(\d+)\s+(\d+)\s*$/.exec(lines[0]?.text ?? '');
  if (!counts) {
    return reporter.fail(
      'Glasgow text starts with the number of students and the number of schools; ' +
        'if this is a table, give it as `preferences` or the table of its kind',
    );
  }
  const [students, schools] = [Number(counts[1]), Number(counts[2])];
  if (students > limits.students || schools > limits.schools) {
    reporter.fail(`the limits are ${limits.students} students and ${limits.schools} schools`);
  }
  if (students + schools !== lines.length - 1) {
    reporter.fail(
      `${students} students and ${schools} schools are declared, but ${lines.length - 1} lines follow`,
    );
  }
  const sections = { preferences: lines.slice(1, students + 1), priorities: lines.slice(students + 1) };

  const readLists = (draft: Draft, role: ListRole): void => {
    const { owners, items } = draft.sides(role);
    const builder = new ListBuilder(reporter);
    for (const line of sections[role]) {
      number = line.number;
      const tokens = line.text.match(TOKENS) ?? [''];
      const owner = owners[role === 'preferences' ? 'define' : 'resolve'](tokens[0], reporter);
      readList(tokens, role === 'preferences' ? 1 : 2, reporter, (id, rank) => {
        const item = items.resolve(id, reporter);
        if (owner >= 0 && item >= 0) builder.add(owner, item, rank);
      });
    }
    draft.setLists(role, builder, file);
  };

  return {
    schools: (draft) => {
      for (const line of sections.priorities) {
        number = line.number;
        const tokens = line.text.matchAll(TOKENS);
        const [id, seats] = [tokens.next(), tokens.next()].map((token) => (token.done ? '' : token.value[0]));
        draft.addSchool(id, checkCapacity(parseNumber(seats), quote(seats), reporter), null, reporter);
      }
    },
    preferences: (draft) => readLists(draft, 'preferences'),
    priorities: (draft) => readLists(draft, 'priorities'),
  };
}
