import type { JSX } from 'preact';
import { FileButton } from '../../parts/file-button.js';
import { merged, replaced } from '../../work.js';
import type { DataProps } from '../step.js';

/** The files that are open. The example's cannot be changed, so that none of it gets into real work. */
export function Files({
  data,
  onChange,
  isExample,
}: DataProps & { readonly isExample?: boolean }): JSX.Element {
  const { files, corrections } = data;
  const remove = (name: string): void =>
    onChange({
      ...data,
      files: files.filter((file) => file.name !== name),
      corrections: corrections.filter(({ file }) => file !== name),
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
              onFiles={([file]) => onChange(replaced(data, name, file))}
            />
          )}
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
  );
}
