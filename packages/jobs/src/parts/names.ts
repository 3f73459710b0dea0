/** Each student's name beside their id, in every table of a document. */
import type { Problem } from '@smcut/io';
import type { Blocks, Column, Document, Table } from '@smcut/report';

export function withNames(document: Document, { names, lists }: Problem): Document {
  if (!names) return document;
  let known: Map<unknown, string> | undefined;
  const nameOf = (id: unknown): string | null =>
    (known ??= new Map(lists.studentIds.map((own, student) => [own, names[student]]))).get(id) || null;
  const named = (own: Table): Table =>
    Object.defineProperty(
      Object.create(Object.getPrototypeOf(own), Object.getOwnPropertyDescriptors(own)),
      'columns',
      {
        enumerable: true,
        get(): Table['columns'] {
          const columns = [...own.columns];
          const at = columns.findIndex((column) => column && column.field === 'student');
          const ids = columns[at];
          if (!ids) return columns;
          const value: Column<unknown>['value'] = (row, index) => nameOf(ids.value?.(row, index));
          // People see it beside the id. In a sheet it comes last, where it moves no other column.
          return [
            ...columns.toSpliced(at + 1, 0, ids.title !== undefined && { title: 'Name', value }),
            { field: 'name', value },
          ];
        },
      },
    );
  const within = (blocks: Blocks = []): Blocks =>
    blocks.map((block) => {
      if (!block) return block;
      if (block.kind === 'table') return named(block);
      if (block.kind === 'fold') return { ...block, tables: block.tables.map(named) };
      if (block.kind === 'deferred') return { ...block, make: () => within(block.make()) };
      return 'blocks' in block ? { ...block, blocks: within(block.blocks) } : block;
    });
  const { blocks, appendix } = document;
  return { ...document, blocks: blocks && within(blocks), appendix: appendix && (() => within(appendix())) };
}
