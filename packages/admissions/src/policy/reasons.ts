// What the rules make of an application, in their own words.
import type { SupervisedLists } from '@smcut/lattice';
import type { Admissions } from '../rules.js';
import { someApplication } from './apply.js';
import { type Clause, type Line, type Rulebook, rulebookFor } from './rulebook.js';
import type { OfficeRules } from './stated.js';
import { termsIn } from './syntax.js';

/** How an application stands on one line of the priorities. */
export interface Mark {
  /** The tier's name or the measure's. Null if no tier of the line holds. */
  readonly rule: string | null;
  /** For a measure: its value, or null if that is blank. */
  readonly value?: number | null;
  /** Present if the measure is the distance. */
  readonly unit?: 'km';
}

/** A rule that an application does not meet. */
export interface Unmet {
  readonly rule: string;
  /** The family's own facts that the rule reads, by column. */
  readonly facts: readonly { readonly column: string; readonly value: string }[];
}

/** For how many applications a rule holds. */
export interface RuleCount {
  readonly part: keyof OfficeRules;
  readonly rule: string;
  /** For a measure, those where it is not blank.  */
  readonly holds: number;
  /** The applications to the schools where it applies. */
  readonly of: number;
}

/** A column without a name of its own is told by its header. */
function nameOf({ name, isNamed, tree }: Clause): string {
  return !isNamed && tree?.kind === 'column' ? tree.name.replaceAll('_', ' ') : name;
}

const markOn = (line: Line, student: number, school: number): Mark => {
  if (line.kind === 'tiers') {
    const tier = line.tiers.at(line.key(student, school));
    return { rule: tier ? nameOf(tier) : null };
  }
  const value = line.measure.evaluate(student, school);
  return {
    rule: nameOf(line.measure),
    value: Number.isNaN(value) ? null : value,
    ...(line.measure.tree?.kind === 'distance' && { unit: 'km' }),
  };
};

/** Students and schools are by index. */
export interface Reasons {
  /** One for each line of the priorities. */
  marksOf(student: number, school: number): Mark[];
  /** The first line on which the student is behind the other, or -1. With it, the other's tier if that is what they lack. */
  behind(student: number, other: number, school: number): { line: number; unmet?: Unmet };
  /** The rule of eligibility that drops the application, or null. */
  failedBy(student: number, school: number): Unmet | null;
  /** How the pair stands by the measure of the fallback. */
  fallbackOf(student: number, school: number): Mark | undefined;
  counts(): RuleCount[];
}

function countsOf(book: Rulebook, lists: SupervisedLists, guaranteed?: Int32Array): RuleCount[] {
  function count(
    part: RuleCount['part'],
    rule: string,
    holds: (student: number, school: number) => unknown,
    at?: Uint8Array,
  ): RuleCount {
    const tally = { part, rule, holds: 0, of: 0 };
    someApplication(lists, (student, school) => {
      if (at && !at[school]) return;
      tally.of++;
      if (holds(student, school)) tally.holds++;
    });
    return tally;
  }
  return [
    ...(guaranteed ? [count('guarantee', 'Guarantee', (a, b) => guaranteed[a] === b)] : []),
    ...book.eligible.map((rule) => count('eligible', nameOf(rule), rule.evaluate, rule.at)),
    ...book.priority.flatMap((line) =>
      line.kind === 'tiers'
        ? line.tiers.map((rule, tier) => count('priority', nameOf(rule), (a, b) => line.key(a, b) === tier))
        : count('priority', `${line.kind} ${nameOf(line.measure)}`, (a, b) => line.key(a, b) < Infinity),
    ),
    ...book.reserves.map((rule) => count('reserves', rule.name, rule.evaluate, rule.at)),
  ];
}

/** Undefined unless `withOfficeRules` made these lists. */
export function reasonsOf(admissions: Admissions): Reasons | undefined {
  const { stated, guaranteed } = admissions.rules?.policy ?? {};
  if (!stated) return undefined;
  const book = rulebookFor(admissions, stated);
  function unmet(clause: Clause, student: number, school: number): Unmet {
    const facts = new Map<string, string>();
    for (const term of clause.tree ? termsIn(clause.tree) : []) {
      if (term.kind === 'distance')
        facts.set(
          'distance',
          `${book.facts.distance([])(student, school).toFixed(2)} km`.replace('NaN km', ''),
        );
      else if (term.side === 'student') {
        const { header, cells } = book.facts.column('student', term.name, []);
        facts.set(header, String(cells[student] ?? '').trim());
      }
    }
    return { rule: nameOf(clause), facts: Array.from(facts, ([column, value]) => ({ column, value })) };
  }
  return {
    marksOf: (student, school) => book.priority.map((line) => markOn(line, student, school)),
    behind(student, other, school) {
      const line = book.priority.findIndex(({ key }) => key(student, school) !== key(other, school));
      const own = book.priority[line];
      if (!own || own.key(student, school) < own.key(other, school)) return { line: -1 };
      return {
        line,
        unmet: own.kind === 'tiers' ? unmet(own.tiers[own.key(other, school)], student, school) : undefined,
      };
    },
    failedBy(student, school) {
      const rule = guaranteed?.[student] === school ? -1 : book.failedBy(student, school);
      return rule < 0 ? null : unmet(book.eligible[rule], student, school);
    },
    fallbackOf: (student, school) => book.fallback && markOn(book.fallback, student, school),
    counts: () => countsOf(book, admissions.lists, guaranteed),
  };
}
