/**
 * A document says what is to be shown, and not how. All its text is plain, and may hold anything that a user
 * typed: each renderer makes it safe for its medium.
 *
 * | Medium    | Takes                                                                   |
 * | --------- | ----------------------------------------------------------------------- |
 * | Summary   | The headline, the facts, and the first rows of each table with a title  |
 * | Page      | The blocks, or the facts and tables if there is nothing else            |
 * | Report    | All of those, and the appendix                                          |
 * | Workbook  | Each table with a `sheet`, whole, and then the facts                    |
 */
import type { Picture } from './pictures.js';
import type { Absent, Table, Text, Tone } from './table.js';

export interface Document {
  readonly headline: string;
  readonly facts: readonly (Fact | Absent)[];
  readonly blocks?: Blocks;
  /** Whether the answer is no. */
  readonly refusal?: boolean;
  /** These sheets come first, in this order. The rest follow as they stand in `blocks`. */
  readonly sheetOrder?: readonly string[];
  /** Long listings, which are made only for a report. */
  readonly appendix?: () => Blocks;
}

export type Fact = readonly [label: string, text: string];

/** A headline number. */
export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly note?: string;
}

export type Block =
  | Table
  | Picture
  | { readonly kind: 'figures'; readonly figures: readonly (Figure | Absent)[] }
  /** A `placeholder` stands where there is nothing to show. */
  | { readonly kind: 'paragraph' | 'warning' | 'placeholder'; readonly text: Text }
  /** One bar, shared out. */
  | { readonly kind: 'shares'; readonly shares: readonly { name: string; count: number; tone: Tone }[] }
  | { readonly kind: 'section'; readonly title: string; readonly lead?: string; readonly blocks: Blocks }
  /** Tables behind a heading that opens them. On paper they are open. */
  | {
      readonly kind: 'fold';
      readonly title: string;
      readonly note?: string;
      readonly open?: boolean;
      readonly tables: readonly Table[];
    }
  /** Side by side, where there is room. */
  | { readonly kind: 'columns'; readonly blocks: Blocks }
  /** Made only for a page or a report. */
  | { readonly kind: 'deferred'; readonly make: () => Blocks };

export type Blocks = readonly (Block | Absent)[];

export const present = <Item>(items: readonly (Item | Absent)[] = []): Item[] =>
  items.filter((item): item is Item => Boolean(item));

export const section = (title: string, lead: string | Absent, ...blocks: Blocks): Block => ({
  kind: 'section',
  title,
  lead: lead || undefined,
  blocks,
});

export const sideBySide = (...blocks: Blocks): Block => ({ kind: 'columns', blocks });

export const figures = (...items: (Figure | Absent)[]): Block => ({ kind: 'figures', figures: items });

export const paragraph = (text: Text): Block => ({ kind: 'paragraph', text });

export const warning = (text: Text): Block => ({ kind: 'warning', text });

export const placeholder = (text: Text): Block => ({ kind: 'placeholder', text });

/** For what takes work to make, and is of no use to a summary or a workbook. */
export const deferred = (make: () => Blocks): Block => ({ kind: 'deferred', make });

/** The tables at any depth, in order, but for those that are deferred. */
export function tablesIn(blocks?: Blocks): Table[] {
  return present(blocks).flatMap((block) =>
    block.kind === 'table' ? [block] : 'blocks' in block ? tablesIn(block.blocks) : [],
  );
}
