import { counted, figure } from '@smcut/report';
import { type ComponentChildren, Fragment, type JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { folded } from '../names.js';

export interface ListingColumn<Row> {
  readonly title: string;
  readonly numeric?: boolean;
  readonly cell: (row: Row) => ComponentChildren;
}

interface Props<Row> {
  readonly title: string;
  readonly lead?: string;
  /** What a row is: "student". */
  readonly noun: string;
  readonly searchLabel: string;
  readonly rows: readonly Row[];
  /** The row's name, and then whatever else it can be found by. */
  readonly wordsOf: (row: Row) => readonly string[];
  readonly columns: readonly ListingColumn<Row>[];
  /** The heading of the last column, and the button in it that opens a row. */
  readonly opener: readonly [heading: string, button: string];
  /** Without it, no row opens. */
  readonly children?: (name: string) => ComponentChildren;
}

const PAGE_ROWS = 10;

function useSearch<Row>({ rows, wordsOf }: Props<Row>, query: string): readonly Row[] {
  const wanted = folded(query.trim());
  const searching = wanted !== '';
  const texts = useMemo(
    () => (searching ? rows.map((row) => folded(`${wordsOf(row).join('\n')}\n`)) : []),
    [rows, searching],
  );
  return useMemo(() => {
    if (!searching) return rows;
    // With ids that are numbers, the one that was typed would drown among those that contain it.
    const exact = texts.findIndex((text) => text.startsWith(`${wanted}\n`));
    const found = rows.filter((_, index) => index !== exact && texts[index].includes(wanted));
    return exact < 0 ? found : [rows[exact], ...found];
  }, [rows, wanted]);
}

/** A long table, a page at a time, with a search and rows that open. */
export function Listing<Row>(props: Props<Row>): JSX.Element {
  const { title, lead, noun, searchLabel, wordsOf, columns, opener, children } = props;
  const [query, setQuery] = useState('');
  const [wantedPage, setPage] = useState(0);
  const [open, setOpen] = useState<string>();
  const rows = useSearch(props, query);
  const pages = Math.max(1, Math.ceil(rows.length / PAGE_ROWS));
  const page = Math.min(wantedPage, pages - 1);
  const search = (text: string): void => {
    setQuery(text);
    setPage(0);
  };
  const drawRow = (row: Row): JSX.Element => {
    const [name] = wordsOf(row);
    return (
      <Fragment key={name}>
        <tr>
          {columns.map(({ numeric, cell }) => (
            <td class={numeric ? 'number' : undefined}>{cell(row)}</td>
          ))}
          {children && (
            <td class="number">
              <button
                class="link"
                aria-label={`${open === name ? 'Hide' : opener[1]} ${name}`}
                aria-expanded={open === name}
                onClick={() => setOpen(open === name ? undefined : name)}
              >
                {open === name ? 'Hide' : opener[1]}
              </button>
            </td>
          )}
        </tr>
        {children && open === name && (
          <tr class="explanation">
            <td colSpan={columns.length + 1}>{children(name)}</td>
          </tr>
        )}
      </Fragment>
    );
  };
  return (
    <section class="card" aria-label={title}>
      <div class="heading row">
        <h2>{title}</h2>
        <input
          type="search"
          aria-label={searchLabel}
          placeholder={searchLabel}
          size={28}
          value={query}
          onInput={({ currentTarget }) => search(currentTarget.value)}
        />
      </div>
      {lead && <p class="lead">{lead}</p>}
      <table class="listing">
        <thead>
          <tr>
            {[...columns, ...(children ? [{ title: opener[0], numeric: true }] : [])].map(
              ({ title, numeric }) => (
                <th scope="col" class={numeric ? 'number' : undefined}>
                  {title}
                </th>
              ),
            )}
          </tr>
        </thead>
        <tbody>{rows.slice(page * PAGE_ROWS, (page + 1) * PAGE_ROWS).map(drawRow)}</tbody>
      </table>
      <div class="heading row">
        <p class="note" role="status">
          {rows.length === 0 ? 'Nothing matches.' : counted(rows.length, noun)}
          {pages > 1 && `, page ${figure(page + 1)} of ${figure(pages)}`}
        </p>
        {pages > 1 && (
          <div class="row">
            <button disabled={page === 0} onClick={() => setPage(page - 1)}>
              Previous
            </button>
            <button disabled={page === pages - 1} onClick={() => setPage(page + 1)}>
              Next
            </button>
          </div>
        )}
      </div>
    </section>
  );
}
