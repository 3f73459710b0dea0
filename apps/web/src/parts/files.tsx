import { formatNote, type Note, type ReadOptions, type Role, roles } from '@smcut/io';
import { counted } from '@smcut/jobs/report';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type FileSource, type Upload, withFiles, withRole } from '../source.js';
import { type Choices, NumberField, Select, TextField } from './fields.js';
import { FileButton } from './file-button.js';

const ROLE_NAMES: Record<Role, string> = {
  schools: 'Schools and their seats',
  preferences: 'Students’ preferences',
  priorities: 'Schools’ priorities',
  siblings: 'Siblings',
  costs: 'Costs',
  constraints: 'Constraints',
  settings: 'Settings',
  scenarios: 'Scenarios',
};

const ROLES: Choices<Upload['role']> = [
  ['auto', 'Go by its name'],
  ...roles.map((role) => [role, ROLE_NAMES[role]] as const),
  ['ignored', 'Leave out'],
];

const DETECT = [undefined, 'Detect'] as const;
const LAYOUTS = [DETECT, ['long', 'A pair a row'], ['wide', 'A list a row'], ['matrix', 'A matrix']] as const;

/** Messages call an option by its command-line flag, so each control shows it. */
const flagOf = (option: string): JSX.Element => (
  <code>--{option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}</code>
);

function Options({
  options,
  onChange,
}: {
  readonly options: ReadOptions;
  readonly onChange: (options: ReadOptions) => void;
}): JSX.Element {
  function choice<Key extends keyof ReadOptions>(
    key: Key,
    label: string,
    choices: Choices<ReadOptions[Key]>,
  ): JSX.Element {
    return (
      <Select
        label={label}
        hint={flagOf(key)}
        choices={choices}
        value={options[key]}
        onChange={(value) => onChange({ ...options, [key]: value })}
      />
    );
  }
  const text = (key: 'activityColumn' | 'encoding', label: string, placeholder: string): JSX.Element => (
    <TextField
      label={label}
      hint={flagOf(key)}
      placeholder={placeholder}
      value={options[key] ?? ''}
      onChange={(value) => onChange({ ...options, [key]: value || undefined })}
    />
  );
  return (
    <>
      <div class="fields">
        {choice('scores', 'Numbers are', [
          [undefined, 'Ranks: lower is better'],
          [true, 'Scores: higher is better'],
          ['preferences', 'Scores in preferences only'],
          ['priorities', 'Scores in priorities only'],
        ])}
        {text('activityColumn', 'Activity column', 'activity')}
        {choice('tieBreak', 'Break ties by', [
          [undefined, 'One lottery for all lists'],
          ['multiple', 'A lottery for each list'],
          ['listed', 'The order in the file'],
        ])}
        <NumberField
          label="Lottery seed"
          hint={flagOf('seed')}
          min={0}
          max={Number.MAX_SAFE_INTEGER}
          value={options.seed ?? 0}
          onChange={(seed) => onChange({ ...options, seed })}
        />
      </div>
      <details>
        <summary>Layouts and encoding</summary>
        <div class="fields">
          {choice('preferencesLayout', 'Layout of preferences', LAYOUTS)}
          {choice('prioritiesLayout', 'Layout of priorities', LAYOUTS)}
          {choice('matrixRows', 'Rows of a priorities matrix', [
            DETECT,
            ['students', 'Students'],
            ['schools', 'Schools'],
          ])}
          {choice('siblingsLayout', 'Layout of siblings', [
            DETECT,
            ['groups', 'Student, sibling…'],
            ['families', 'Family, student'],
          ])}
          {choice('decimal', 'Decimal mark', [DETECT, ['point', 'Point'], ['comma', 'Comma']])}
          {text('encoding', 'Encoding', 'Detect')}
        </div>
      </details>
    </>
  );
}

function Notes({ notes }: { readonly notes: readonly Note[] }): JSX.Element {
  return (
    <ul class="plain-list">
      {notes.map((note) => (
        <li>{formatNote(note)}</li>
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
