import type { ComponentChildren, JSX } from 'preact';

interface Props {
  /** The subject of "cannot be worked out". */
  readonly what: string;
  readonly obstacle: string;
  /** What can be done instead. */
  readonly children?: ComponentChildren;
}

/** Stands in the place of what the data or the rules do not allow. */
export function Unavailable({ what, obstacle, children }: Props): JSX.Element {
  return (
    <p class="callout">
      <strong>
        {what} cannot be worked out with {obstacle}.
      </strong>{' '}
      {children}
    </p>
  );
}
