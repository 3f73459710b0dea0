/** A form's export has no seats, so they can be typed in. They become a table like any other. */
import { limits } from '@smcut/io';
import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { ask } from '../../engine.js';
import { Field } from '../../parts/fields.js';
import { OnFault } from '../../parts/file-button.js';
import { type Data, merged, uploadOf } from '../../work.js';
import type { ChosenSchool } from '../../worker/load.js';
import type { DataProps } from '../step.js';

const FILE = 'schools.csv';
const MOST_SCHOOLS = 100;

export const canTypeSeats = ({ files }: Data, schools: readonly ChosenSchool[]): boolean =>
  schools.length > 0 && schools.length <= MOST_SCHOOLS && files.every(({ name }) => name !== FILE);

export function SeatsForm({
  data,
  schools,
  onChange,
}: DataProps & { readonly schools: readonly ChosenSchool[] }): JSX.Element {
  const [busy, setBusy] = useState(false);
  const onFault = useContext(OnFault);
  const submit = (event: Event): void => {
    event.preventDefault();
    const seats = new FormData(event.currentTarget as HTMLFormElement).getAll('seats').map(Number);
    const rows = schools.map(({ school }, index) => [school, seats[index]]);
    setBusy(true);
    void ask((api) => api.csvOf({ name: 'schools', columns: ['school', 'seats'], rows }))
      .then((table) => onChange({ ...data, files: merged(data.files, [uploadOf(FILE, table)]) }), onFault)
      .finally(() => setBusy(false));
  };
  return (
    <form class="callout stack" aria-label="Seats" aria-busy={busy} onSubmit={submit}>
      <p>
        <strong>How many seats does each school have?</strong> Your files do not say. Type them here, or add a
        table of schools and seats with “Add files…”.
      </p>
      <div class="fields">
        {schools.map(({ school, applicants }) => (
          <Field key={school} label={school} hint={`Chosen by ${counted(applicants, 'student')}`}>
            {(field) => (
              <input {...field} name="seats" type="number" required min={0} max={limits.capacity} />
            )}
          </Field>
        ))}
      </div>
      <button class="onward">Use these seats</button>
    </form>
  );
}
