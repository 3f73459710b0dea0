import type { ComponentChildren, JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Shown } from '../use-task.js';

/** A view starts when it is first shown, and then keeps its settings while others are. */
export function Kept({
  shown,
  children,
}: {
  shown: boolean;
  children: ComponentChildren;
}): JSX.Element | null {
  const seen = useRef(false);
  seen.current ||= shown;
  if (!seen.current) return null;
  return (
    <div class="stack" hidden={!shown}>
      <Shown.Provider value={shown}>{children}</Shown.Provider>
    </div>
  );
}
