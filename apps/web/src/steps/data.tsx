import { formatOf, limits } from '@smcut/io';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { CHOICES, type Chosen, LABELS, ROLE_NAMES } from '../controls.js';
import { DownloadButton } from '../parts/downloads.js';
import { OptionalNumber, Select, TextField } from '../parts/fields.js';
import { FileButton } from '../parts/file-button.js';
import { Notes } from '../parts/notes.js';
import { type Data, merged, type Settings } from '../work.js';
import type { Loaded, ShownTable } from '../worker/load.js';
import { Locked, Onward, type StepProps } from './step.js';
import { TableCard } from './table.js';

interface Props {
  readonly data: Data;
  readonly loaded: Loaded;
  readonly onChange: (data: Data) => void;
}

const ORDER: readonly (string | undefined)[] = [...Object.keys(ROLE_NAMES), undefined, 'ignored'];

function ReadingSettings({ data, loaded: { notes }, onChange }: Props): JSX.Element {
  const { settings, files } = data;
  const set = (change: Settings): void => onChange({ ...data, settings: { ...settings, ...change } });
  const choice = <Key extends Chosen>(key: Key): JSX.Element => (
    <Select
      label={LABELS[key]}
      choices={CHOICES[key]}
      value={settings[key]}
      onChange={(value) => set({ [key]: value })}
    />
  );
  // An error opens the settings, as they may mend it. Only the user closes them.
  const box = useRef<HTMLDetailsElement | null>(null);
  useLayoutEffect(() => {
    if (box.current && notes.some(({ level }) => level === 'error')) box.current.open = true;
  }, [notes]);
  return (
    <details ref={box}>
      <summary>Settings for reading: seats, forms sent twice, scores, encoding</summary>
      <div class="fields">
        <OptionalNumber
          label={LABELS.seats}
          placeholder="As in the table of schools"
          max={limits.capacity}
          value={settings.seats}
          onChange={(seats) => set({ seats })}
        />
        {choice('latest')}
        {choice('scores')}
        {choice('matrixRows')}
        {choice('decimal')}
        <TextField
          label={LABELS.encoding}
          placeholder="Detect"
          value={settings.encoding ?? ''}
          onChange={(encoding) => set({ encoding: encoding || undefined })}
        />
        {files.some(({ name }) => formatOf(name) === 'glasgow') && choice('glasgow')}
      </div>
    </details>
  );
}

function Files({ isExample, ...props }: Props & { readonly isExample?: boolean }): JSX.Element {
  const { data, loaded, onChange } = props;
  const { files, corrections } = data;
  const remove = (name: string): void =>
    onChange({
      ...data,
      files: files.filter((file) => file.name !== name),
      corrections: corrections.filter(({ file }) => file !== name),
    });
  return (
    <section class="card" aria-label="Your files">
      <div class="row">
        {files.map(({ name }) => (
          <span class="rule" key={name}>
            {name}
            {files.length > 1 && !isExample && (
              <button class="link whole" aria-label={`Remove ${name}`} onClick={() => remove(name)}>
                Remove
              </button>
            )}
          </span>
        ))}
        {!isExample && (
          <FileButton
            label="Add files…"
            onFiles={(added) => onChange({ ...data, files: merged(files, added) })}
          />
        )}
        {corrections.length > 0 && (
          <button onClick={() => onChange({ ...data, corrections: [] })}>Undo my corrections</button>
        )}
      </div>
      <Notes notes={loaded.notes} level="error" />
      <Notes notes={loaded.notes} level="warning" />
      <Notes notes={loaded.notes} level="info" />
      <ReadingSettings {...props} />
    </section>
  );
}

/** A card keeps its key when its kind changes, so that its menu keeps the focus. */
function keyOf(entry: ShownTable, all: readonly ShownTable[]): string {
  const twins = all.filter(({ file, sheet }) => file === entry.file && sheet === entry.sheet);
  return JSON.stringify([entry.file, entry.sheet, twins.indexOf(entry)]);
}

export function DataStep({ work, loaded, onChange }: StepProps): JSX.Element {
  const props = { data: work.data, loaded, onChange: (data: Data) => onChange({ ...work, data }) };
  const tables = loaded.tables.toSorted((a, b) => ORDER.indexOf(a.table) - ORDER.indexOf(b.table));
  return (
    <div class="stack">
      <div class="intro">
        <h2>Your data</h2>
        <p class="lead">
          {work.isExample && <strong>This is a made-up example, to try the steps on. </strong>}
          You need the students’ choices, such as a form’s export, and the schools with their seats. Press
          “Open files…” or drop them on this page, as CSV or workbooks. Then check that the menu above each
          column says what it holds.
        </p>
        <DownloadButton look="link" name="template.xlsx" write={(api) => api.template()}>
          Get a template workbook
        </DownloadButton>
      </div>
      <Locked work={work} />
      <fieldset class="stack" disabled={work.rounds.length > 0}>
        <Files {...props} isExample={work.isExample} />
        {tables.map((entry) => (
          <TableCard key={keyOf(entry, tables)} entry={entry} all={tables} {...props} />
        ))}
      </fieldset>
      {loaded.problem && <Onward to="#rules">Next: your rules</Onward>}
    </div>
  );
}
