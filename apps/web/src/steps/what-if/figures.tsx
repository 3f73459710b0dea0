/** The numbers of a question's form, which the browser checks before it is sent. */
import type { JSX } from 'preact';
import { Field } from '../../parts/fields.js';

interface Range {
  readonly min: number;
  readonly max: number;
  readonly step?: 'any';
}

interface Props extends Range {
  readonly label: string;
  readonly name: string;
  readonly hint?: string;
  /** Without one, the field may be left empty. */
  readonly start?: number;
  readonly placeholder?: string;
}

export function Figure({ label, hint, start, ...input }: Props): JSX.Element {
  return (
    <Field {...{ label, hint }}>
      {(ids) => (
        <input
          {...ids}
          {...input}
          type="number"
          required={start !== undefined}
          defaultValue={start?.toString()}
        />
      )}
    </Field>
  );
}

export const figureIn = (fields: FormData, name: string): number | undefined =>
  fields.get(name) ? Number(fields.get(name)) : undefined;

const MOST_SCHOOLS = 200;

export function BySchool({
  title,
  schools,
  ...range
}: Range & { readonly title: string; readonly schools: readonly string[] }): JSX.Element {
  if (schools.length > MOST_SCHOOLS)
    return <p class="note">With over {MOST_SCHOOLS} schools, a figure for each needs the command.</p>;
  return (
    <details>
      <summary>{title}</summary>
      <div class="fields">
        {schools.map((school) => (
          <Figure key={school} {...range} label={school} name={`at ${school}`} placeholder="As for all" />
        ))}
      </div>
    </details>
  );
}

export const figuresBySchool = (
  fields: FormData,
  schools: readonly string[],
): [school: string, figure: number][] =>
  schools
    .filter((school) => fields.get(`at ${school}`))
    .map((school) => [school, Number(fields.get(`at ${school}`))]);
