import type { JSX } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import { folded } from '../names.js';
import { Field } from './fields.js';

interface Props {
  readonly label: string;
  /** In its form. */
  readonly name: string;
  readonly ids: readonly string[];
  /** An id with its name, by which it is found too. */
  readonly labelOf?: (id: string) => string;
  /** What leaving it empty means, where that is allowed. */
  readonly ifEmpty?: string;
}

const MOST_SUGGESTIONS = 30;

/** A field that suggests ids as the user types. */
export function NameField({ label, name, ids, labelOf = String, ifEmpty }: Props): JSX.Element {
  const [typed, setTyped] = useState('');
  const list = useId();
  const texts = useMemo(() => ids.map((id) => folded(labelOf(id))), [ids]);
  const wanted = folded(typed);
  const suggestions = ids.filter((_, index) => texts[index].includes(wanted)).slice(0, MOST_SUGGESTIONS);
  return (
    <Field label={label}>
      {(field) => (
        <>
          <input
            {...{ ...field, name, list }}
            required={!ifEmpty}
            autocomplete="off"
            placeholder={ifEmpty ?? `Such as ${ids[0] ?? 'a name'}`}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
          <datalist id={list}>
            {suggestions.map((id) => (
              <option value={id} label={labelOf(id)} />
            ))}
          </datalist>
        </>
      )}
    </Field>
  );
}
