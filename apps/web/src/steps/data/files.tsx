import type { JSX } from 'preact';
import { FileButton } from '../../parts/file-button.js';
import { type Data, withFiles } from '../../work.js';
import type { StepProps } from '../step.js';

/** The files that are open. The example's cannot be changed, so that none of it gets into real work. */
export function Files({ work, onChange, onOpen }: StepProps): JSX.Element {
  const { data, next, isExample } = work;
  const { files, corrections, spellings = [] } = data;
  const change = (part: Partial<Data>): void => onChange({ ...work, data: { ...data, ...part } });
  const remove = (name: string): void =>
    onChange({
      ...work,
      data: {
        ...data,
        files: files.filter((file) => file.name !== name),
        corrections: corrections.filter(({ file }) => file !== name),
      },
      next: { ...next, files: next.files.filter((file) => file.name !== name) },
    });
  return (
    <div class="row">
      {files.map(({ name }) => (
        <span class="rule" key={name}>
          {name}
          {!isExample && (
            <FileButton
              single
              label="Replace"
              of={name}
              onFiles={([file]) => onChange(withFiles(work, [{ file, outdates: name }]))}
            />
          )}
          {files.length > 1 && !isExample && (
            <button class="link whole" aria-label={`Remove ${name}`} onClick={() => remove(name)}>
              Remove
            </button>
          )}
        </span>
      ))}
      {spellings.map((spelling) => {
        const text = `“${spelling.typed}” counts as “${spelling.meant}”`;
        return (
          <span class="rule" key={text}>
            {text}
            <button
              class="link whole"
              aria-label={`Remove: ${text}`}
              onClick={() => change({ spellings: spellings.filter((other) => other !== spelling) })}
            >
              Remove
            </button>
          </span>
        );
      })}
      {!isExample && <FileButton label="Add files…" onFiles={(added) => onOpen(added, 'add')} />}
      {corrections.length > 0 && (
        <button onClick={() => change({ corrections: [] })}>Reset my corrections</button>
      )}
    </div>
  );
}
