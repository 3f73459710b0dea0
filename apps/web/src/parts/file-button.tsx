import { createContext, type JSX } from 'preact';
import { useContext, useRef, useState } from 'preact/hooks';
import { copyOf, type Upload } from '../work.js';

interface Props {
  readonly label: string;
  /** What it acts on, where it stands beside that as a link. */
  readonly of?: string;
  readonly single?: boolean;
  readonly onFiles: (files: Upload[]) => void | Promise<void>;
}

/** Told of a file that could not be opened. */
export const OnFault = createContext<(error: unknown) => void>(reportError);

export function FileButton({ label, of, single, onFiles }: Props): JSX.Element {
  const input = useRef<HTMLInputElement | null>(null);
  const [busy, setBusy] = useState(false);
  const onFault = useContext(OnFault);
  const take = (chooser: HTMLInputElement): void => {
    const files = [...(chooser.files ?? [])];
    // Otherwise, choosing the same file again after mending it would do nothing.
    chooser.value = '';
    if (files.length === 0) return;
    setBusy(true);
    void Promise.all(files.map(copyOf))
      .then(onFiles)
      .catch(onFault)
      .finally(() => setBusy(false));
  };
  return (
    <>
      <button
        type="button"
        class={of && 'link whole'}
        aria-label={of && `${label} ${of}`}
        aria-busy={busy}
        onClick={() => input.current?.click()}
      >
        {label}
      </button>
      <input
        ref={input}
        type="file"
        multiple={!single}
        hidden
        onChange={({ currentTarget }) => take(currentTarget)}
      />
    </>
  );
}
