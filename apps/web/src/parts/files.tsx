import { type Note, type ReadOptions, roles } from '@smcut/io';
import { rewordNote } from '@smcut/jobs';
import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { asControl, CHOICES, type Chosen, LABELS, ROLE_NAMES } from '../controls.js';
import { type FileSource, type Upload, withFiles, withRole } from '../source.js';
import { type Choices, NumberField, Select, TextField } from './fields.js';
import { FileButton } from './file-button.js';

const ROLES: Choices<Upload['role']> = [
  ['auto', 'Go by its name'],
  ...roles.map((role) => [role, ROLE_NAMES[role]] as const),
  ['ignored', 'Leave out'],
];

function Options({
  options,
  onChange,
}: {
  readonly options: ReadOptions;
  readonly onChange: (options: ReadOptions) => void;
}): JSX.Element {
  function choice<Key extends Chosen>(key: Key): JSX.Element {
    return (
      <Select
        label={LABELS[key]}

        choices={CHOICES[key]}
        value={options[key]}
        onChange={(value) => onChange({ ...options, [key]: value })}
      />
    );
  }
  const text = (key: 'activityColumn' | 'encoding', placeholder: string): JSX.Element => (
    <TextField
      label={LABELS[key]}

      placeholder={placeholder}
      value={options[key] ?? ''}
      onChange={(value) => onChange({ ...options, [key]: value || undefined })}
    />
  );
  return (
    <>
      <div class="fields">
        {choice('scores')}
        {text('activityColumn', 'activity')}
        {choice('tieBreak')}
        <NumberField
          label={LABELS.seed}

          min={0}
          max={Number.MAX_SAFE_INTEGER}
          value={options.seed ?? 0}
          onChange={(seed) => onChange({ ...options, seed })}
        />
      </div>
      <details>
        <summary>Layouts and encoding</summary>
        <div class="fields">
          {choice('preferencesLayout')}
          {choice('prioritiesLayout')}
          {choice('matrixRows')}
          {choice('siblingsLayout')}
          {choice('decimal')}
          {text('encoding', 'Detect')}
        </div>
      </details>
    </>
  );
}

function Notes({ notes }: { readonly notes: readonly Note[] }): JSX.Element {
  return (
    <ul class="plain-list">
      {notes.map((note) => (
        <li>{rewordNote(note, asControl)}</li>
      ))}
    </ul>
  );
}

interface Props {
  readonly source: FileSource;
  /** What the reading found, errors included. */
  readonly notes: readonly Note[];
  readonly onChange: (source: FileSource) => void;
}

/** The open files: which is which, how to read them, and what was found in them. */
export function Files({ source, notes, onChange }: Props): JSX.Element {
  const [errors, warnings, infos] = ['error', 'warning', 'info'].map((level) =>
    notes.filter((note) => note.level === level),
  );
  // An error opens the settings, as they may mend it. Only the user closes them.
  const settings = useRef<HTMLDetailsElement | null>(null);
  useLayoutEffect(() => {
    if (settings.current && errors.length > 0) settings.current.open = true;
  }, [notes]);
  return (
    <section class="card" aria-label="Your files">
      <details ref={settings} class="files">
        <summary>
          <h2>Your files</h2> {counted(source.uploads.length, 'file')}: see or change how each is read
        </summary>
        <div class="stack">
          <div class="fields">
            {source.uploads.map(({ file, role }) => (
              <Select
                key={file.name}
                label={file.name}
                choices={ROLES}
                value={role}
                onChange={(chosen) => onChange(withRole(source, file, chosen))}
              />
            ))}
            <div class="beside-fields">
              <FileButton label="Add files…" onFiles={(files) => onChange(withFiles(source, files))} />
            </div>
          </div>
          <Options options={source.options} onChange={(options) => onChange({ ...source, options })} />
          {infos.length > 0 && (
            <div class="note">
              <Notes notes={infos} />
            </div>
          )}
        </div>
      </details>
      {errors.length > 0 && (
        <div class="callout bad" role="alert">
          <h3>These files cannot be used yet</h3>
          <Notes notes={errors} />
        </div>
      )}
      {warnings.length > 0 && (
        <div class="callout warn">
          <h3>Worth checking</h3>
          <Notes notes={warnings} />
        </div>
      )}
    </section>
  );
}
