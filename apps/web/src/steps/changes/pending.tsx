/** The changes that are gathered for a round, before it is made. */
import { counted, figure, isolated, listed } from '@smcut/report';
import type { JSX } from 'preact';
import { Notes } from '../../parts/notes.js';
import { NO_CHANGES, type Round } from '../../work.js';
import type { News } from '../../worker/checks.js';

const MOST_SHOWN = 40;

export function NewerFiles({ late, changed, notes }: News): JSX.Element {
  return (
    <>
      <p class="callout" role="status">
        {late.length > 0
          ? `${counted(late.length, 'late applicant')}: ${isolated(listed(late))}.`
          : 'No late applicants are in the newer data.'}
      </p>
      {changed.length > 0 && (
        <p class="callout warn">
          The choices of {counted(changed.length, 'earlier applicant')} have changed:{' '}
          {isolated(listed(changed))}. The waiting lists will follow the new ones.
        </p>
      )}
      <Notes notes={notes} level="warning" />
    </>
  );
}

export function Pending({
  round,
  onChange,
}: {
  round: Round;
  onChange: (round: Round) => void;
}): JSX.Element {
  const without = <Key extends keyof Round>(key: Key, item: Round[Key][number]): Round => ({
    ...round,
    [key]: round[key].filter((other) => other !== item),
  });
  const items = [
    ...round.files.map((file) => [`A newer ${file.name}`, () => without('files', file)] as const),
    ...round.capacities.map(
      (each) =>
        [`${each.school} has ${counted(each.capacity, 'seat')}`, () => without('capacities', each)] as const,
    ),
    ...round.declines.toReversed().map((id) => [`${id} declines`, () => without('declines', id)] as const),
  ];
  return (
    <ul class="plain-list pending" aria-label="Changes for this round">
      {items.slice(0, MOST_SHOWN).map(([text, rest]) => (
        <li class="rule" key={text}>
          {isolated(text)}
          <button class="link whole" aria-label={`Remove: ${text}`} onClick={() => onChange(rest())}>
            Remove
          </button>
        </li>
      ))}
      {items.length > MOST_SHOWN && (
        <li class="rule">
          and {figure(items.length - MOST_SHOWN)} more
          <button class="link whole" onClick={() => onChange(NO_CHANGES)}>
            Remove all
          </button>
        </li>
      )}
    </ul>
  );
}
