// The text of an expression, as a tree that can only name columns, constants and operators.
import * as library from 'jsep';
import { ruleError, type RulePath } from './stated.js';

export type Side = 'student' | 'school';

export type Tree =
  | { readonly kind: 'constant'; readonly value: string | number }
  | { readonly kind: 'column'; readonly side: Side; readonly name: string }
  | { readonly kind: 'distance' }
  | { readonly kind: 'operation'; readonly operator: string; readonly left: Tree; readonly right: Tree };

const [MOST_CHARACTERS, MOST_DEPTH] = [2000, 60];

/** `not` is read as an operator with nothing on its left, so that it binds more loosely than a comparison. */
const PRECEDENCE = {
  or: 1,
  and: 2,
  not: 3,
  '=': 4,
  '==': 4,
  '!=': 4,
  '<>': 4,
  '<': 4,
  '<=': 4,
  '>': 4,
  '>=': 4,
  in: 4,
  '+': 5,
  '-': 5,
  '*': 6,
  '/': 6,
};
const SPELLINGS: Partial<Record<string, string>> = { '==': '=', '<>': '!=' };
const GRAMMAR = {
  binary_ops: PRECEDENCE,
  max_binop_len: 3,
  right_associative: new Set(['not']),
  unary_ops: { '-': 1 },
  literals: { true: 1, false: 0 },
};

interface Node {
  readonly type: string;
  readonly name?: string;
  readonly value?: string | number;
  readonly operator?: string;
  readonly computed?: boolean;
  readonly left: Node;
  readonly right: Node;
  readonly argument: Node;
  readonly object: Node;
  readonly property: Node;
}

/** jsep has one grammar for all its users, so ours is in place only for the call. */
function parsed(text: string): Node {
  const { Jsep } = library as unknown as { Jsep: Record<string, unknown> & { parse(text: string): Node } };
  const theirs = Object.fromEntries(Object.keys(GRAMMAR).map((key) => [key, Jsep[key]]));
  try {
    return Object.assign(Jsep, GRAMMAR).parse(text);
  } finally {
    Object.assign(Jsep, theirs);
  }
}

/** Names ignore case, and a space or any other sign is an underscore. */
export const columnKey = (name: string): string =>
  name
    .normalize('NFC')
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');

const QUOTED_OR_REST = /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|[“„]([^“”"]*)[“”]|‘([^’]*)’|[^"'“„‘]+/g;

const prepared = (text: string): string =>
  text.replace(QUOTED_OR_REST, (part, quoted?: string, double?: string, single?: string) => {
    const curly = double ?? single;
    if (quoted ?? curly !== undefined) return quoted ?? JSON.stringify(curly);
    return part
      .toLowerCase()
      .replace(/\s/g, ' ')
      .replace(/(?<![\p{L}\p{N}_.])not(?![\p{L}\p{N}_])/gu, ' 0 not ');
  });

/** @throws RulesError */
export function treeOf(text: string, path: RulePath): Tree {
  const refuse = (fault: string): never => {
    throw ruleError(
      path,
      `cannot read ${JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text)}: ${fault}`,
    );
  };
  function convert(node: Node, depth: number): Tree {
    if (depth > MOST_DEPTH)
      refuse(`it is more than ${MOST_DEPTH} steps deep; use "in" with a list, or split it`);
    const { type, name, value, operator = '', object, property } = node;
    if (type === 'Literal') return { kind: 'constant', value: value as string | number };
    if (type === 'UnaryExpression')
      return {
        kind: 'operation',
        operator,
        left: { kind: 'constant', value: 0 },
        right: convert(node.argument, depth + 1),
      };
    if (type === 'BinaryExpression') {
      if (/^[<>]=?$/.test(operator) && /^[<>]=?$/.test(node.left.operator ?? ''))
        refuse('join two comparisons with "and"');
      return {
        kind: 'operation',
        operator: SPELLINGS[operator] ?? operator,
        left: convert(node.left, depth + 1),
        right: convert(node.right, depth + 1),
      };
    }
    if (name === 'distance') return { kind: 'distance' };
    const column = type === 'MemberExpression' && (node.computed ? property.value : property.name);
    if (typeof column === 'string' && (object.name === 'student' || object.name === 'school'))
      return { kind: 'column', side: object.name, name: columnKey(column) };
    if (name) refuse(`"${name}" means nothing; write student.${name}, school.${name}, or text in quotes`);
    return refuse(
      type === 'Compound'
        ? 'an operator or a value is missing; in the name of a column, a space is an underscore'
        : 'a rule can only have columns, numbers, quoted text, distance and operators',
    );
  }
  if (text.length > MOST_CHARACTERS) refuse(`it is longer than ${MOST_CHARACTERS} characters`);
  if ((text.match(/[([]/g)?.length ?? 0) > 3 * MOST_DEPTH) refuse('it has too many brackets');
  let root: Node;
  try {
    root = parsed(prepared(text));
  } catch (error) {
    return refuse(
      (error as { description?: string }).description?.replace(/^./, (first) => first.toLowerCase()) ??
        'it is not an expression',
    );
  }
  return convert(root, 0);
}

/** The columns and distances in a tree, from the left. */
export function termsIn(tree: Tree): Extract<Tree, { kind: 'column' | 'distance' }>[] {
  if (tree.kind === 'operation') return [...termsIn(tree.left), ...termsIn(tree.right)];
  return tree.kind === 'constant' ? [] : [tree];
}
