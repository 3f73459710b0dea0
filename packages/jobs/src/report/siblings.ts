import type { Family, SiblingsResult } from '../siblings.js';
import { counted, figure } from '../words/text.js';
import { badge, callout, card, figures, table } from './blocks.js';
import { html, type Markup } from './markup.js';
import { changeCards, roomFigure } from './outcome.js';

/** What can become of a family, with the news first. */
const FATES = [
  { tone: 'good', name: 'Gained', has: ({ status, before }: Family) => status === 'together' && !before },
  {
    tone: 'warn',
    name: 'Parted for others',
    has: ({ status, before }: Family) => status === 'trade-off' && before,
  },
  {
    tone: 'warn',
    name: 'Lost a trade-off',
    has: ({ status, before }: Family) => status === 'trade-off' && !before,
  },
  { tone: 'bad', name: 'Impossible', has: ({ status }: Family) => status === 'impossible' },
  {
    tone: 'plain',
    name: 'Together already',
    has: ({ status, before }: Family) => status === 'together' && before,
  },
] as const;

function familyTable(families: readonly Family[]): Markup {
  const rows = FATES.flatMap((fate) => families.filter(fate.has).map((family) => ({ ...family, fate })));
  return table(
    'Families',
    [
      { title: 'Family', cell: ({ members }) => members.join(', ') },
      { title: 'Seats', cell: ({ schools }) => schools.map((school) => school ?? 'no seat').join(', ') },
      { title: 'Outcome', cell: ({ fate }) => badge(fate.tone, fate.name) },
    ],
    rows,
  );
}

export function siblingsPictures(result: SiblingsResult): Markup {
  const { by, groups, together, baseline, optimal, bound, families, room } = result;
  const count = (status: Family['status']): string =>
    figure(families.filter((family) => family.status === status).length);
  const gain = together - baseline;
  return html`
    ${!optimal && callout(`Time ran out: this is the best matching found. At most ${figure(bound)} families can be together.`)}
    ${figures([
      {
        label: 'Together',
        value: figure(together),
        note: `of ${counted(groups, 'family', 'families')}, at one ${by}`,
      },
      {
        label: 'Gained',
        value: `${gain > 0 ? '+' : ''}${figure(gain)}`,
        note: `student-optimal: ${figure(baseline)}`,
      },
      { label: 'Impossible', value: count('impossible'), note: 'in any stable matching' },
      { label: 'Trade-offs', value: count('trade-off'), note: 'possible, at others’ cost' },
      roomFigure(room),
    ])}
    ${card('Families', `A family is together when all its children are placed at one ${by}.`, familyTable(families))}
    ${changeCards(result)}
  `;
}
