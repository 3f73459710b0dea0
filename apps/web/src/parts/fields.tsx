/** Labelled form controls. */
import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useState } from 'preact/hooks';

interface FieldProps<T> {
  readonly label: string;
  readonly hint?: ComponentChildren;
  readonly value: T;
  readonly onChange: (value: T) => void;
}

interface FrameProps extends Pick<FieldProps<never>, 'label' | 'hint'> {
  readonly children: (ids: { id: string; 'aria-describedby'?: string }) => ComponentChildren;
}

export function Field({ label, hint, children }: FrameProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export type Choices<T> = readonly (readonly [value: T, label: string])[];

interface MenuProps<T> extends Pick<FieldProps<T>, 'value' | 'onChange'> {
  readonly choices: Choices<T>;
}

/** A select without a label of its own. */
export function Menu<T>({
  choices,
  value,
  onChange,
  ...naming
}: MenuProps<T> & { readonly id?: string; readonly 'aria-label'?: string }): JSX.Element {
  return (
    <select
      {...naming}
      disabled={choices.length === 0}
      onChange={({ currentTarget }) => onChange(choices[currentTarget.selectedIndex][0])}
    >
      {choices.map(([choice, label]) => (
        <option selected={choice === value}>{label}</option>
      ))}
    </select>
  );
}

export function Select<T>({ label, hint, ...menu }: FieldProps<T> & MenuProps<T>): JSX.Element {
  return <Field {...{ label, hint }}>{(ids) => <Menu {...ids} {...menu} />}</Field>;
}

interface Range {
  readonly min: number;
  readonly max: number;
  /** @defaultValue 1 */
  readonly step?: number | 'any';
}

/** What is being typed stays as it is until the field is left, and is then passed on if it is valid. */
export function NumberField({
  value,
  onChange,
  min,
  max,
  step = 1,
  label,
  hint,
}: FieldProps<number> & Range): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const [isRefused, setRefused] = useState(false);
  // Another control may set the value, and then what was refused here is past.
  useLayoutEffect(() => {
    setDraft(undefined);
    setRefused(false);
  }, [value]);
  const fault = isRefused
    ? `Enter a ${step === 1 ? 'whole ' : ''}number from ${min} to ${max}. Still using ${value}.`
    : undefined;
  const commit = (input: HTMLInputElement): void => {
    const { valid } = input.validity;
    setRefused(!valid);
    if (!valid) return;
    setDraft(undefined);
    if (input.valueAsNumber !== value) onChange(input.valueAsNumber);
  };
  return (
    <Field label={label} hint={fault ? <span role="alert">{fault}</span> : hint}>
      {(ids) => (
        <input
          {...{ ...ids, min, max, step }}
          type="number"
          required
          aria-invalid={fault !== undefined}
          value={draft ?? value}
          onInput={({ currentTarget }) => setDraft(currentTarget.value)}
          onChange={({ currentTarget }) => commit(currentTarget)}
        />
      )}
    </Field>
  );
}

interface BoxProps extends Pick<FieldProps<string>, 'value' | 'onChange'> {
  readonly id?: string;
  readonly class?: string;
  readonly 'aria-label'?: string;
  readonly placeholder?: string;
  readonly suggestions?: readonly string[];
}

/** Text without a label of its own. What is being typed is passed on when the box is left. */
export function TextBox({ value, onChange, suggestions, ...rest }: BoxProps): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const list = useId();
  return (
    <>
      <input
        {...rest}
        type="text"
        list={suggestions && list}
        value={draft ?? value}
        onInput={({ currentTarget }) => setDraft(currentTarget.value)}
        onChange={({ currentTarget }) => {
          setDraft(undefined);
          onChange(currentTarget.value.trim());
        }}
      />
      {suggestions && (
        <datalist id={list}>
          {suggestions.map((text) => (
            <option value={text} />
          ))}
        </datalist>
      )}
    </>
  );
}

export function TextField({
  label,
  hint,
  ...box
}: FieldProps<string> & { readonly placeholder: string }): JSX.Element {
  return <Field {...{ label, hint }}>{(ids) => <TextBox {...ids} {...box} />}</Field>;
}

/** A whole number from 0, or nothing. */
export function OptionalNumber({
  value,
  onChange,
  max,
  hint,
  ...rest
}: FieldProps<number | undefined> & Pick<Range, 'max'> & { readonly placeholder: string }): JSX.Element {
  const [refused, setRefused] = useState<string>();
  useLayoutEffect(() => setRefused(undefined), [value]);
  const commit = (text: string): void => {
    const isValid = /^\d*$/.test(text) && Number(text) <= max;
    setRefused(isValid ? undefined : text);
    if (isValid) onChange(text === '' ? undefined : Number(text));
  };
  const fault = <span role="alert">Enter a whole number from 0 to {max}, or nothing.</span>;
  return (
    <TextField
      {...rest}
      hint={refused ? fault : hint}
      value={refused ?? String(value ?? '')}
      onChange={commit}
    />
  );
}

/** A slider from 0, which passes its value on when it is let go. */
export function Slider({
  label,
  max,
  step,
  value,
  onChange,
}: FieldProps<number> & Pick<Range, 'max' | 'step'>): JSX.Element {
  const [draft, setDraft] = useState<number>();
  return (
    <input
      type="range"
      {...{ max, step }}
      aria-label={label}
      value={draft ?? value}
      onInput={({ currentTarget }) => setDraft(currentTarget.valueAsNumber)}
      onChange={({ currentTarget }) => {
        setDraft(undefined);
        onChange(currentTarget.valueAsNumber);
      }}
    />
  );
}
