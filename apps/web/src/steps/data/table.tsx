import { columnKey } from '@smcut/admissions';
import {
  type ColumnMapping,
  type ColumnRole,
  columnRoles,
  type TableRole,
  type TableLayout,
  tableLayouts,
} from '@smcut/io';
import type { JSX } from 'preact';
import { columnName, DETECT, LABELS, LAYOUT_NAMES, ROLE_NAMES } from '../../controls.js';
import {
  isSamePlace,
  type Kind,
  rolesGiven,
  withColumnRole,
  withKind,
  type Shape,
  shapeIn,
  withShape,
} from '../../corrections.js';
import { type Choices, Menu, OptionalNumber, Select } from '../../parts/fields.js';
import type { ShownTable } from '../../worker/tables.js';
import type { Term } from '../policy/clauses.js';
import type { DataProps } from '../step.js';

interface Props extends DataProps {
  readonly entry: ShownTable;
  readonly all: readonly ShownTable[];
  readonly isFaulty: boolean;
  readonly isLocked: boolean;
  /** The columns that the policy reads. */
  readonly ruled: readonly Term[];
}

const KINDS: Choices<Kind | undefined> = [
  DETECT,
  ...(Object.entries(ROLE_NAMES) as [TableRole, string][]),
  ['both', 'Both choices and priorities'],
  ['ignored', 'Nothing to use'],
];

const MOST_HEADER_ROW = 300;

const LAYOUTS: Partial<Record<TableRole, readonly TableLayout[]>> = tableLayouts;

const roleOf = ({ table }: ShownTable): TableRole | undefined => (table === 'ignored' ? undefined : table);

const isRuled = ({ header = '' }: ColumnMapping, { entry, ruled }: Props): boolean =>
  ruled.some(
    (term) =>
      columnKey(term.header) === columnKey(header) &&
      (term.side === 'school') === (entry.table === 'schools'),
  );

function Rows(props: Props & { readonly name: string }): JSX.Element {
  const { entry, isFaulty, data, onChange, name } = props;
  const { columns = [], rows = [], isPreview } = entry;
  const table = roleOf(entry);
  const given = rolesGiven(data.corrections, table, columns);
  // If the reading stopped at a correction, the menu still shows it, so that it can be changed.
  const givenTo = ({ column }: ColumnMapping): ColumnRole | undefined =>
    given.find((other) => other.column === column)?.role;
  const roleIn = (column: ColumnMapping): ColumnRole | undefined =>
    givenTo(column) ?? (isPreview ? undefined : column.role);
  // A fault may ask the user to say that a column is not used, which must then be left to choose.
  const chosenIn = (column: ColumnMapping): ColumnRole | undefined =>
    isFaulty && column.role === 'ignored' ? givenTo(column) : roleIn(column);
  const lookOf = (column: ColumnMapping): string | undefined =>
    !table || (roleIn(column) === 'ignored' && !isRuled(column, props)) ? 'unused' : undefined;
  const titleOf = ({ header, column }: ColumnMapping): string => header || `Column ${column}`;
  return (
    <div class="preview scrolls" tabIndex={0} role="group" aria-label={`First rows of ${name}`}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" key={column.column} class={lookOf(column)}>
                {table && (
                  <Menu
                    aria-label={`Role of ${titleOf(column)}`}
                    choices={[
                      DETECT,
                      ...columnRoles[table].map((role) => [role, columnName(role)] as const),
                      ['ignored', isRuled(column, props) ? 'In your rules' : columnName('ignored')] as const,
                    ]}
                    value={chosenIn(column)}
                    onChange={(role) =>
                      onChange({
                        ...data,
                        corrections: withColumnRole(data.corrections, table, given, column, role),
                      })
                    }
                  />
                )}
                {titleOf(column)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {columns.map((column, index) => (
                <td class={lookOf(column)}>{cells[(column.column ?? index + 1) - 1]}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** One file or sheet: what it is taken for, its first rows, and the role of each column. */
export function TableCard(props: Props): JSX.Element {
  const { entry, all, data, onChange } = props;
  const { file, sheet, columns, isPreview } = entry;
  const table = roleOf(entry);
  const isShared = all.filter((other) => isSamePlace(other, entry)).length > 1;
  const place = sheet === undefined ? `${file}` : `${file}, sheet ${sheet}`;
  const name = isShared && table ? `${place}: ${ROLE_NAMES[table].toLowerCase()}` : place;
  const layouts = table && LAYOUTS[table];
  const shape = shapeIn(data.corrections, table);
  const reshape = (change: Shape): void =>
    table && onChange({ ...data, corrections: withShape(data.corrections, table, change) });
  const asked = data.corrections.find((other) => isSamePlace(other, entry))?.table;
  const unused =
    table && !isPreview
      ? (columns ?? []).filter((each) => each.role === 'ignored' && !isRuled(each, props))
      : [];
  return (
    <section class="card" aria-label={name}>
      <div class="table-heading row">
        <h3>
          {name} {entry.table === 'ignored' && <span class="badge warn">Not used</span>}
        </h3>
        <Select<Kind | undefined>
          label={LABELS.sheet}
          choices={KINDS}
          value={isShared ? 'both' : (entry.table ?? asked)}
          onChange={(kind) => onChange({ ...data, corrections: withKind(data.corrections, entry, kind) })}
        />
        {layouts && (
          <Select
            label={LABELS.layout}
            choices={[DETECT, ...layouts.map((each) => [each, LAYOUT_NAMES[each]] as const)]}
            value={shape.layout ?? entry.layout}
            onChange={(layout) => reshape({ layout })}
          />
        )}
        {table && (
          <OptionalNumber
            label={LABELS.headerRow}
            placeholder="Detect"
            max={MOST_HEADER_ROW}
            value={shape.headerRow ?? entry.headerRow}
            onChange={(headerRow) => reshape({ headerRow })}
          />
        )}
      </div>
      {columns && <Rows {...props} name={name} />}
      {table && entry.headerRow === 0 && (
        <p class="callout warn">
          No headers were found, so the first row counts as data.
          {!props.isLocked && ` If it is not, enter its number under “${LABELS.headerRow}”.`}
        </p>
      )}
      {unused.length > 0 && (
        <p class="note">
          Not used:{' '}
          {unused.map(({ header, column }) => (header ? `“${header}”` : `column ${column}`)).join(', ')}
        </p>
      )}
    </section>
  );
}
