// A tree, as closures over columns.
import { type Column, type Facts, folded, numberIn } from './facts.js';
import { ruleError, type RulePath } from './stated.js';
import type { Tree } from './syntax.js';

/** For a student and a school by index. A condition gives 0 or 1, and NaN is a blank. */
export type Evaluate = (student: number, school: number) => number;

type Operation = Extract<Tree, { kind: 'operation' }>;

const ARITHMETIC: Partial<Record<string, (left: Evaluate, right: Evaluate) => Evaluate>> = {
  '+': (left, right) => (a, b) => left(a, b) + right(a, b),
  '-': (left, right) => (a, b) => left(a, b) - right(a, b),
  '*': (left, right) => (a, b) => left(a, b) * right(a, b),
  '/': (left, right) => (a, b) => left(a, b) / (right(a, b) || NaN),
};

/** A comparison with NaN is false, as one with a blank must be. */
const COMPARISONS: Record<string, (left: Evaluate, right: Evaluate) => Evaluate> = {
  '<': (left, right) => (a, b) => +(left(a, b) < right(a, b)),
  '<=': (left, right) => (a, b) => +(left(a, b) <= right(a, b)),
  '>': (left, right) => (a, b) => +(left(a, b) > right(a, b)),
  '>=': (left, right) => (a, b) => +(left(a, b) >= right(a, b)),
  '=': (left, right) => (a, b) => +(left(a, b) === right(a, b)),
  '!=': (left, right) => (a, b) => +(Math.abs(left(a, b) - right(a, b)) > 0),
};

const isSum = (tree: Tree): boolean => tree.kind === 'operation' && tree.operator in ARITHMETIC;
const isPlain = (tree: Tree): boolean => tree.kind === 'column' || tree.kind === 'constant';

export class Evaluator {
  constructor(
    private readonly facts: Facts,
    private readonly path: RulePath,
  ) {}

  private column<Value>(
    tree: Extract<Tree, { kind: 'column' }>,
    read: (column: Column) => ArrayLike<Value>,
  ): (student: number, school: number) => Value {
    const values = read(this.facts.column(tree.side, tree.name, this.path));
    return tree.side === 'student' ? (student) => values[student] : (_, school) => values[school];
  }

  private refuse(message: string): never {
    throw ruleError(this.path, message);
  }

  /** Sums are rounded to twelve digits, so that 0.1 + 0.2 ties with 0.3. */
  number(tree: Tree): Evaluate {
    const exact = this.unrounded(tree);
    if (!isSum(tree)) return exact;
    return (a, b) => {
      const value = exact(a, b);
      if (Number.isInteger(value)) return value;
      const scale = 10 ** (11 - Math.floor(Math.log10(Math.max(1, Math.abs(value)))));
      return Math.round(value * scale) / scale;
    };
  }

  private unrounded(tree: Tree): Evaluate {
    if (tree.kind === 'distance') return this.facts.distance(this.path);
    if (tree.kind === 'column') return this.column(tree, (column) => this.facts.numbers(column));
    if (tree.kind === 'operation')
      return (
        ARITHMETIC[tree.operator]?.(this.unrounded(tree.left), this.unrounded(tree.right)) ??
        this.condition(tree)
      );
    const value = numberIn(folded(tree.value));
    return Number.isNaN(value)
      ? this.refuse(`the text ${JSON.stringify(tree.value)} is used as a number`)
      : () => value;
  }

  condition(tree: Tree): Evaluate {
    if (tree.kind === 'column') return this.column(tree, (column) => this.facts.conditions(column));
    if (tree.kind === 'constant' && (tree.value === 0 || tree.value === 1)) return () => tree.value as number;
    if (tree.kind !== 'operation' || isSum(tree))
      return this.refuse(
        'a number or a text is used as a condition; compare it with something, as in "distance < 3"',
      );
    if (!['and', 'or', 'not'].includes(tree.operator)) return this.comparison(tree);
    const [left, right] = [this.condition(tree.left), this.condition(tree.right)];
    if (tree.operator === 'not') return (a, b) => 1 - right(a, b);
    return tree.operator === 'and'
      ? (a, b) => left(a, b) && right(a, b)
      : (a, b) => left(a, b) || right(a, b);
  }

  private text(tree: Tree): Evaluate {
    if (tree.kind === 'column') return this.column(tree, (column) => this.facts.texts(column));
    if (tree.kind !== 'constant') return this.refuse('"in" takes a column or a value on its left');
    const code = this.facts.codeOf(folded(tree.value));
    return () => code;
  }

  private list(tree: Tree): (student: number, school: number) => readonly number[] {
    if (tree.kind === 'column') return this.column(tree, (column) => this.facts.lists(column));
    if (tree.kind !== 'constant')
      return this.refuse('"in" takes a column or quoted text on its right, such as "N; S"');
    const list = this.facts.listOf(folded(tree.value));
    return () => list;
  }

  private comparison({ operator, left, right }: Operation): Evaluate {
    if (operator === 'in') {
      const [item, list] = [this.text(left), this.list(right)];
      return (a, b) => +list(a, b).includes(item(a, b));
    }
    if (!operator.endsWith('=') || /[<>]/.test(operator) || !isPlain(left) || !isPlain(right))
      return COMPARISONS[operator](this.number(left), this.number(right));
    const [one, other] = [this.text(left), this.text(right)];
    const isEqual = operator === '=';
    return (a, b) => {
      const [first, second] = [one(a, b), other(a, b)];
      return +(first >= 0 && second >= 0 && (first === second) === isEqual);
    };
  }
}
