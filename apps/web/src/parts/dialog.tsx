import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';

interface Props {
  readonly title: string;
  readonly onClose: () => void;
  readonly children: ComponentChildren;
}

/** A question that waits for its answer. Escape is the same as Cancel. */
export function Dialog({ title, onClose, children }: Props): JSX.Element {
  const box = useRef<HTMLDialogElement | null>(null);
  const id = useId();
  useLayoutEffect(() => {
    const dialog = box.current;
    dialog?.showModal();
    // Closing gives the focus back, which removing would not.
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={box} aria-labelledby={id} onCancel={onClose} onKeyDown={(event) => event.stopPropagation()}>
      <div class="stack">
        <h2 id={id}>{title}</h2>
        {children}
        <button class="link" onClick={onClose}>
          Cancel
        </button>
      </div>
    </dialog>
  );
}
