import type { JSX } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import { Field } from '../../parts/fields.js';
import { folded } from '../../parts/listing.js';

interface Props {
  readonly label: string;
  /** In its form. */
  readonly name: string;
  readonly ids: readonly string[];
}

const MOST_SUGGESTIONS = 30;

/** A field that suggests ids as the user types. */
export function NameField({ label, name, ids }: Props): JSX.Element {
  const [typed, setTyped] = useState('');
  const list = useId();
  const texts = useMemo(() => ids.map(folded), [ids]);
  const wanted = folded(typed);
  const suggestions = ids.filter((_, index) => texts[index].includes(wanted)).slice(0, MOST_SUGGESTIONS);
  return (
    <Field label={label}>
      {(field) => (
        <>
          <input
            {...{ ...field, name, list }}
            required
            autocomplete="off"
            placeholder={`Such as ${ids[0] ?? 'a name'}`}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
          <datalist id={list}>
            {suggestions.map((id) => (
              <option value={id} />
            ))}
          </datalist>
        </>
      )}
    </Field>
  );
}
