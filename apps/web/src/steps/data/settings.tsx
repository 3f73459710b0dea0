import { formatOf, limits, type Note, type ReadOptions } from '@smcut/io';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { MAPPING_FILE } from '../../commands.js';
import { CHOICES, type Chosen, LABELS } from '../../controls.js';
import { aside } from '../../engine.js';
import { DownloadButton } from '../../parts/downloads.js';
import { NumberField, OptionalNumber, Select, TextField } from '../../parts/fields.js';
import { FileButton } from '../../parts/file-button.js';
import { SETTINGS, type Settings, type Upload } from '../../work.js';
import { isLocked, settingsSetter, type StepProps } from '../step.js';

const callsForSettings = ({ level, option }: Note): boolean =>
  level === 'error' || SETTINGS.some((name) => name === option);

/** The mapping, to keep for the next export of the same form. */
export function SavedRoles(step: StepProps): JSX.Element {
  const { work, loaded, onChange } = step;
  const { data } = work;
  const use = async ([file]: Upload[]): Promise<void> =>
    onChange({ ...work, data: { ...data, corrections: await aside((api) => api.rolesIn(file, data)) } });
  return (
    <div class="row">
      {loaded.problem && (
        <DownloadButton name={MAPPING_FILE} write={(api) => api.mappingFile(data)}>
          Save the roles
        </DownloadButton>
      )}
      {!isLocked(step) && <FileButton single label="Use saved roles…" onFiles={use} />}
      <p class="note">The columns’ roles can be kept for next year’s export.</p>
    </div>
  );
}

export function ReadingSettings(props: StepProps): JSX.Element {
  const { settings, files } = props.work.data;
  const { notes } = props.loaded;
  const set = settingsSetter(props);
  const choice = <Key extends Chosen & keyof Settings>(key: Key): JSX.Element => (
    <Select<ReadOptions[Key]>
      label={LABELS[key]}
      choices={CHOICES[key]}
      value={settings[key]}
      onChange={(value) => set({ [key]: value })}
    />
  );
  // An error opens the settings, as they may mend it, and so does a note that names one. Only the user closes them.
  const box = useRef<HTMLDetailsElement | null>(null);
  useLayoutEffect(() => {
    if (box.current && notes.some(callsForSettings)) box.current.open = true;
  }, [notes]);
  return (
    <details ref={box}>
      <summary>
        Settings for reading: seats, several seats for a student, forms sent twice, scores, encoding
      </summary>
      <div class="fields">
        <OptionalNumber
          label={LABELS.seats}
          placeholder="As in the table of schools"
          max={limits.capacity}
          value={settings.seats}
          onChange={(seats) => set({ seats })}
        />
        <NumberField
          label={LABELS.needs}
          hint="Each at a different school. A column of seats needed counts before this."
          min={1}
          max={limits.needs}
          value={settings.needs ?? 1}
          onChange={(needs) => set({ needs: needs > 1 ? needs : undefined })}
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
