/** The changes that are gathered for a round, before it is made. */
import { counted, figure, isolated } from '@smcut/report';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { folded } from '../../names.js';
import { NO_CHANGES, type Round } from '../../work.js';

/** How many are shown at first, and how many more on request. */
const [FIRST, MORE] = [40, 500];

interface Props {
  readonly round: Round;
  readonly labelOf: (id: string) => string;
  readonly onChange: (round: Round) => void;
}

export function Pending({ round, labelOf, onChange }: Props): JSX.Element {
  const [query, setQuery] = useState('');
  const [shown, setShown] = useState(FIRST);
  const without = <Key extends 'files' | 'capacities' | 'declines'>(
    key: Key,
    item: Round[Key][number],
  ): Round => ({
    ...round,
    [key]: round[key].filter((other) => other !== item),
  });
  const { reinstate = [] } = round;
  const items = [
    ...round.files.map((file) => [`A newer ${file.name}`, () => without('files', file)] as const),
    ...(round.latest
      ? [['Of two forms, the later counts', () => ({ ...round, latest: undefined })] as const]
      : []),
    ...round.capacities.map(
      (each) =>
        [`${each.school} has ${counted(each.capacity, 'seat')}`, () => without('capacities', each)] as const,
    ),
    ...reinstate.map(
      (id) =>
        [
          `${labelOf(id)} takes back their decline`,
          () => ({ ...round, reinstate: reinstate.filter((other) => other !== id) }),
        ] as const,
    ),
    ...round.declines
      .toReversed()
      .map((id) => [`${labelOf(id)} declines`, () => without('declines', id)] as const),
  ];
  const found = items.filter(([text]) => folded(text).includes(folded(query.trim())));
  return (
    <>
      {(items.length > FIRST || query !== '') && (
        <div class="row">
          <input
            type="search"
            aria-label="Search the changes"
            placeholder={`Search ${counted(items.length, 'change')}`}
            value={query}
            onInput={({ currentTarget }) => setQuery(currentTarget.value)}
          />
          {found.length > shown && (
            <button onClick={() => setShown(shown + MORE)}>
              Show {figure(Math.min(MORE, found.length - shown))} more
            </button>
          )}
          <button class="link" onClick={() => onChange(NO_CHANGES)}>
            Remove all {figure(items.length)}
          </button>
        </div>
      )}
      <ul class="plain-list pending" aria-label="Changes for this round">
        {found.slice(0, shown).map(([text, rest]) => (
          <li class="rule" key={text}>
            {isolated(text)}
            <button class="link whole" aria-label={`Remove: ${text}`} onClick={() => onChange(rest())}>
              Remove
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
