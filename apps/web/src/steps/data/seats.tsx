/** Seats can be typed in, and become a table like any other. A mistyped school is pointed to the one that was meant. */
import { limits } from '@smcut/io';
import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { Amend } from '../../desk/amend.js';
import { aside } from '../../engine.js';
import { Field, Select } from '../../parts/fields.js';
import { OnFault } from '../../parts/file-button.js';
import { merged, type Spelling, uploadOf } from '../../work.js';
import type { SchoolSeats } from '../../worker/schools.js';
import type { StepProps } from '../step.js';

const NEW_FILE = 'schools.csv';
const MOST_SCHOOLS = 100;

/** The file that typed seats go to. A table that has more than schools and seats is never written over. */
function seatsFileOf({ work: { data, isExample }, loaded }: StepProps): string | undefined {
  const { schools = [], tables, lacksSeats } = loaded;
  if (isExample || schools.length === 0 || schools.length > MOST_SCHOOLS) return undefined;
  if (lacksSeats) return data.files.some(({ name }) => name === NEW_FILE) ? undefined : NEW_FILE;
  const { file = '', columns } = tables.find(({ table }) => table === 'schools') ?? {};
  const isBare = columns?.map(({ role }) => role).join() === 'school,capacity' && /\.csv$/i.test(file);
  return isBare && data.settings.seats === undefined ? file : undefined;
}

export const asksForSeats = (props: StepProps): boolean =>
  props.loaded.lacksSeats === true && seatsFileOf(props) !== undefined;

/** What pointed to a name that turns out to be mistyped itself follows it. */
function withSpellings(old: readonly Spelling[], meanings: ReadonlyMap<string, string>): Spelling[] {
  return [
    ...old.map(({ typed, meant }) => ({ typed, meant: meanings.get(meant) ?? meant })),
    ...Array.from(meanings, ([typed, meant]) => ({ typed, meant })),
  ];
}

interface FormProps extends StepProps {
  readonly file?: string;
  /** Those to show. */
  readonly rows: readonly SchoolSeats[];
  readonly onDone: () => void;
}

function SeatsForm({ work, loaded, onChange, file, rows, onDone }: FormProps): JSX.Element {
  const { data } = work;
  const { schools = [], lacksSeats } = loaded;
  const [busy, setBusy] = useState(false);
  const isListed = (name?: string): boolean => schools.some(({ school }) => school === name);
  // A newer file may lack what was marked.
  const mistyped = new Map(
    work.mistyped
      ?.filter(({ typed }) => isListed(typed))
      .map(({ typed, meant }) => [typed, isListed(meant) ? meant : undefined]),
  );
  const [onFault, amend] = [useContext(OnFault), useContext(Amend)];
  const typed = new Map(work.typedSeats);
  const seatsOf = ({ school, seats }: SchoolSeats): string => typed.get(school) ?? String(seats ?? '');
  const isReal = ({ school, seats }: SchoolSeats): boolean =>
    !mistyped.has(school) && (file !== undefined || seats !== undefined);
  const real = schools.filter(isReal);
  const meanings = new Map(
    [...mistyped].flatMap(([school, meant]) =>
      meant !== undefined && !mistyped.has(meant) ? [[school, meant] as const] : [],
    ),
  );
  const setMistyped = (marks: typeof mistyped): void =>
    amend((now) => ({ ...now, mistyped: Array.from(marks, ([typed, meant]) => ({ typed, meant })) }));
  const mark = (school: string, meant?: string): void => setMistyped(new Map(mistyped).set(school, meant));
  const unmark = (school: string): void =>
    setMistyped(new Map([...mistyped].filter(([other]) => other !== school)));

  async function use(): Promise<void> {
    const headers = loaded.tables
      .find(({ table }) => table === 'schools')
      ?.columns?.map(({ header }) => header);
    const columns = [headers?.[0] || 'school', headers?.[1] || 'seats'];
    const table = { name: 'schools', columns, rows: real.map((row) => [row.school, Number(seatsOf(row))]) };
    const files = file
      ? merged(data.files, [uploadOf(file, await aside((api) => api.csvOf(table)))])
      : data.files;
    const spellings = withSpellings(data.spellings ?? [], meanings);
    onChange({ ...work, data: { ...data, files, spellings }, typedSeats: undefined, mistyped: undefined });
    onDone();
  }
  const submit = (event: Event): void => {
    event.preventDefault();
    setBusy(true);
    void use()
      .catch(onFault)
      .finally(() => setBusy(false));
  };
  const type = (school: string, seats: string): void =>
    amend((now) => ({ ...now, typedSeats: [...new Map(now.typedSeats).set(school, seats)] }));

  const fieldOf = (row: SchoolSeats): JSX.Element => {
    const { school, applicants } = row;
    const isShownAsReal = isReal(row);
    const hint = (
      <>
        Chosen by {counted(applicants, 'student')}.{' '}
        {file && applicants > 0 && (
          <button
            type="button"
            class="link"
            aria-label={`${school}: ${isShownAsReal ? 'Mistyped?' : 'Not mistyped'}`}
            onClick={() => (isShownAsReal ? mark : unmark)(school)}
          >
            {isShownAsReal ? 'Mistyped?' : 'Not mistyped'}
          </button>
        )}
      </>
    );
    return isShownAsReal ? (
      <Field key={school} label={school} hint={hint}>
        {(field) => (
          <input
            {...field}
            type="number"
            required
            min={0}
            max={limits.capacity}
            value={seatsOf(row)}
            onInput={({ currentTarget }) => type(school, currentTarget.value)}
          />
        )}
      </Field>
    ) : (
      <Select
        key={school}
        label={`“${school}” should be`}
        hint={hint}
        choices={[[undefined, 'Choose…'], ...real.map(({ school }) => [school, school] as const)]}
        value={meanings.get(school)}
        onChange={(meant) => (meant === undefined && !file ? unmark(school) : mark(school, meant))}
      />
    );
  };
  return (
    <form class="callout stack" aria-label="Seats" aria-busy={busy} onSubmit={submit}>
      <p>
        <strong>{file ? 'How many seats does each school have?' : 'Which schools were meant?'}</strong>{' '}
        {lacksSeats
          ? 'Your files do not say. Type them here, or add a table of schools and seats with “Add files…”.'
          : rows.some(({ seats }) => seats === undefined) &&
            'Students chose some that your table of schools lacks.'}
      </p>
      <div class="fields">{rows.map(fieldOf)}</div>
      <button class="onward" disabled={meanings.size < mistyped.size || (!file && meanings.size === 0)}>
        {file ? 'Use these seats' : 'Use these names'}
      </button>
    </form>
  );
}

export function Seats(props: StepProps): JSX.Element | null {
  const { schools = [], lacksSeats } = props.loaded;
  const [isEditing, setEditing] = useState((props.work.typedSeats ?? props.work.mistyped) !== undefined);
  const file = seatsFileOf(props);
  const unknown = schools.filter(({ seats }) => seats === undefined);
  if (!file && (lacksSeats || unknown.length === 0)) return null;
  if (unknown.length > 0 || isEditing)
    return (
      <SeatsForm {...props} file={file} rows={file ? schools : unknown} onDone={() => setEditing(false)} />
    );
  return (
    <div class="row">
      <button onClick={() => setEditing(true)}>Edit the seats</button>
    </div>
  );
}
