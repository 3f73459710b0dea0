import type { Note } from '@smcut/io';
import { isolated } from '@smcut/report';
import type { ComponentChildren, JSX } from 'preact';
import { noteText } from '../advice.js';

interface Props {
  readonly notes: readonly Note[];
  readonly level: Note['level'];
  /** Whether the controls that a note may advise are out of reach. */
  readonly isLocked?: boolean;
  readonly children?: ComponentChildren;
}

const LOOKS = {
  error: ['callout bad', 'To mend before seats can be given'],
  warning: ['callout warn', 'Worth checking'],
  info: ['note', 'How they were read'],
};

/** The notes of one level, if there are any. */
export function Notes({ notes, level, isLocked, children }: Props): JSX.Element | null {
  const own = notes.filter((note) => note.level === level);
  const [look, heading] = LOOKS[level];
  if (own.length === 0) return null;
  return (
    <div class={`${look} notes`} role={level === 'error' ? 'alert' : undefined}>
      <strong>{heading}</strong>
      <ul class="plain-list">
        {own.map((note) => (
          <li>{isolated(noteText(note, isLocked))}</li>
        ))}
      </ul>
      {children}
    </div>
  );
}
