import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';

interface Props {
  readonly label: string;
  readonly onFiles: (files: File[]) => void;
}

export function FileButton({ label, onFiles }: Props): JSX.Element {
  const input = useRef<HTMLInputElement | null>(null);
  const take = (chooser: HTMLInputElement): void => {
    const files = [...(chooser.files ?? [])];
    // Otherwise, choosing the same file again after mending it would do nothing.
    chooser.value = '';
    if (files.length > 0) onFiles(files);
  };
  return (
    <>
      <button onClick={() => input.current?.click()}>{label}</button>
      <input ref={input} type="file" multiple hidden onChange={({ currentTarget }) => take(currentTarget)} />
    </>
  );
}
