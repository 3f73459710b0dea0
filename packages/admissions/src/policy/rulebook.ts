// An office's rules, checked and made ready for one market.
import { nearestWord } from '@smcut/lattice';
import type { Admissions } from '../rules.js';
import { type Evaluate, Evaluator } from './evaluate.js';
import { Facts } from './facts.js';
import {
  type Attributes,
  type Condition,
  type Expression,
  type LocalCondition,
  type Measure,
  type OfficeRules,
  type Priority,
  ruleError,
  type RulePath,
} from './stated.js';
import { type Side, termsIn, type Tree, treeOf } from './syntax.js';

/** An expression with its words. */
export interface Clause {
  readonly name: string;
  /** Whether the office gave the name. */
  readonly isNamed: boolean;
  readonly path: RulePath;
  /** Null for a function. */
  readonly tree: Tree | null;
  readonly evaluate: Evaluate;
}

/** One line of the priorities, or the fallback. Its keys are lower for the better, and never NaN. */
export type Line = { readonly key: Evaluate } & (
  | { readonly kind: 'tiers'; readonly tiers: readonly Clause[] }
  | { readonly kind: 'highest' | 'lowest'; readonly measure: Clause }
);

export interface LocalClause extends Clause {
  /** For each school, 1 if it applies there. */
  readonly at: Uint8Array;
}

const MOST_RULES = 200;

function requireKeys(given: unknown, known: readonly string[], path: RulePath): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw ruleError(path, `expected some of the keys ${known.join(', ')}`);
  const stray = Object.keys(given).find((key) => !known.includes(key));
  if (stray === undefined) return;
  const nearest = nearestWord(stray, known);
  throw ruleError(
    [...path, stray],
    `a rule has no key "${stray}" here; ${nearest ? `did you mean "${nearest}"?` : `choose from ${known.join(', ')}`}`,
  );
}

export class Rulebook {
  readonly facts: Facts;
  readonly priority: Line[];
  readonly eligible: LocalClause[];
  readonly reserves: LocalClause[];
  readonly fallback?: Line;
  private count = 0;

  /** @throws RulesError */
  constructor(
    admissions: Admissions,
    readonly stated: OfficeRules,
  ) {
    requireKeys(stated, ['priority', 'eligible', 'reserves', 'guarantee', 'fallback'], []);
    const { priority = [], eligible = [], reserves = [], fallback } = stated;
    this.facts = new Facts(admissions);
    this.priority = priority.map((rule, index) =>
      this.line(rule, ['priority', index], ['if', 'tiers', 'highest', 'lowest']),
    );
    this.eligible = eligible.map((rule, index) => this.local(rule, ['eligible', index], []));
    this.reserves = reserves.map((rule, index) => this.local(rule, ['reserves', index], ['seats']));
    this.fallback = fallback && this.line(fallback, ['fallback'], ['highest', 'lowest']);
  }

  /** The first rule of eligibility that the application fails, or -1. */
  failedBy(student: number, school: number): number {
    const { eligible } = this;
    for (let rule = 0; rule < eligible.length; rule++)
      if (eligible[rule].at[school] && !eligible[rule].evaluate(student, school)) return rule;
    return -1;
  }

  clause(
    expression: Expression | undefined,
    name: string | undefined,
    path: RulePath,
    use: 'condition' | 'number',
  ): Clause {
    if (++this.count > MOST_RULES) throw ruleError(path, `a policy may have at most ${MOST_RULES} rules`);
    const { facts } = this;
    const isNamed = name !== undefined;
    if (typeof expression === 'string') {
      const tree = treeOf(expression, path);
      return {
        name: name ?? expression.trim(),
        isNamed,
        path,
        tree,
        evaluate: new Evaluator(facts, path)[use](tree),
      };
    }
    if (typeof expression !== 'function') throw ruleError(path, `"${path.at(-1)}" must be an expression`);
    const call = (student: number, school: number): unknown =>
      expression(facts.described('student', student), facts.described('school', school));
    const evaluate: Evaluate =
      use === 'condition' ? (a, b) => Number(Boolean(call(a, b))) : (a, b) => Number(call(a, b) ?? NaN);
    return { name: name ?? `${path[0]} ${Number(path[1] ?? 0) + 1}`, isNamed, path, tree: null, evaluate };
  }

  private condition(rule: Condition, path: RulePath, others: readonly string[] = []): Clause {
    requireKeys(rule, ['name', 'if', ...others], path);
    return this.clause(rule.if, rule.name, [...path, 'if'], 'condition');
  }

  private line(rule: Priority, path: RulePath, kinds: readonly string[]): Line {
    requireKeys(rule, ['name', ...kinds], path);
    const [kind, rival] = kinds.filter((key) => key in rule);
    if (!kind || rival) throw ruleError(path, `a line needs just one of ${kinds.join(', ')}`);
    if (kind === 'highest' || kind === 'lowest') {
      const measure = this.clause((rule as Measure)[kind], rule.name, [...path, kind], 'number');
      const [{ evaluate }, sign] = [measure, kind === 'highest' ? -1 : 1];
      return {
        kind,
        measure,
        key(a, b) {
          const value = evaluate(a, b);
          return Number.isNaN(value) ? Infinity : sign * value;
        },
      };
    }
    const tiers =
      'tiers' in rule
        ? rule.tiers.map((tier, index) => this.condition(tier, [...path, 'tiers', index]))
        : [this.condition(rule as Condition, path)];
    return {
      kind: 'tiers',
      tiers,
      key(a, b) {
        let tier = 0;
        while (tier < tiers.length && !tiers[tier].evaluate(a, b)) tier++;
        return tier;
      },
    };
  }

  private local(rule: LocalCondition, path: RulePath, others: readonly string[]): LocalClause {
    const clause = this.condition(rule, path, ['at', ...others]);
    const where = this.clause(rule.at ?? 'true', undefined, [...path, 'at'], 'condition');
    if (where.tree && termsIn(where.tree).some((term) => term.kind !== 'column' || term.side !== 'school'))
      throw ruleError(
        where.path,
        '"at" picks schools, so it can only use their columns; put the rest under "if"',
      );
    return {
      ...clause,
      at: Uint8Array.from(this.facts.ids.school, (_, school) => where.evaluate(0, school)),
    };
  }
}

const books = new WeakMap<
  OfficeRules,
  { attributes?: Attributes; ids?: readonly string[]; book: Rulebook }
>();

/** Rules read students and schools, and not the order of lists, so one book serves every draw. */
export function rulebookFor(admissions: Admissions, stated: OfficeRules): Rulebook {
  const [{ attributes }, ids, known] = [admissions, admissions.lists.studentIds, books.get(stated)];
  if (known && ids && known.attributes === attributes && known.ids === ids) return known.book;
  const book = new Rulebook(admissions, stated);
  books.set(stated, { attributes, ids, book });
  return book;
}

/** The names of one side's columns that the rules read. An expression that cannot be read has none. */
export function columnsIn(stated: OfficeRules, sides: readonly Side[] = ['student', 'school']): string[] {
  const within = (value: unknown, key = ''): string[] => {
    if (typeof value === 'object' && value)
      return Object.entries(value).flatMap(([own, each]) => within(each, own));
    if (typeof value !== 'string' || key === 'name' || key === 'seats') return [];
    try {
      return termsIn(treeOf(value, [])).flatMap((term) =>
        term.kind === 'distance' ? ['latitude', 'longitude'] : sides.includes(term.side) ? term.name : [],
      );
    } catch {
      return [];
    }
  };
  return [...new Set(within(stated))];
}

/**
 * For each student, 1 if a condition on their columns holds, such as `student.consent`.
 * @throws RulesError
 */
export function studentsWhere(admissions: Admissions, condition: Expression): Uint8Array {
  const book = new Rulebook(admissions, {});
  const { evaluate } = book.clause(condition, undefined, ['if'], 'condition');
  return Uint8Array.from(book.facts.ids.student, (_, student) => evaluate(student, 0));
}
