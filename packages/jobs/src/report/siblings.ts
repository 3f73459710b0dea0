import type { FamilyOutcome, SiblingsResult } from '../siblings.js';
import { counted, figure, listed } from '../words/text.js';
import { badge, callout, card, type Column, figures, legend, placeholder, table } from './blocks.js';
import { signed } from './format.js';
import { html, type Markup } from './markup.js';
import { changeCards, roomFigure } from './outcome.js';

/** What can become of a family, in the order of the table: the news first. */
const FATES = {
  gained: { tone: 'good', name: 'Gained' },
  parted: { tone: 'bad', name: 'Parted for others' },
  traded: { tone: 'warn', name: 'Lost a trade-off' },
  kept: { tone: 'accent', name: 'Together already' },
  impossible: { tone: 'plain', name: 'Impossible' },
} as const;

type Fate = keyof typeof FATES;

function fateOf({ status, before }: FamilyOutcome): Fate {
  if (status === 'together') return before ? 'kept' : 'gained';
  return status === 'impossible' ? status : before ? 'parted' : 'traded';
}

/** One bar, shared out among the fates, above a row for each family. */
function drawFamilies(families: readonly FamilyOutcome[]): Markup {
  if (families.length === 0) return placeholder('This market has no siblings.');
  const groups = (Object.keys(FATES) as Fate[])
    .map((fate) => ({ fate, members: families.filter((family) => fateOf(family) === fate) }))
    .filter(({ members }) => members.length > 0);
  const share = (count: number): string => `${((100 * count) / families.length).toFixed(2)}%`;
  let before = 0;
  const pieces = groups.map(({ fate, members: { length } }) => {
    before += length;
    return html`<rect
      class="fate-${fate}"
      x="${share(before - length)}"
      width="${share(length)}"
      height="14"
    />`;
  });
  const columns: Column<FamilyOutcome>[] = [
    { title: 'Family', cell: ({ members }) => members.join(', ') },
    { title: 'Seats', cell: ({ schools }) => schools.map((school) => school ?? 'no seat').join(', ') },
    { title: 'Outcome', cell: (family) => badge(FATES[fateOf(family)].tone, FATES[fateOf(family)].name) },
  ];
  return html`<svg class="shares" aria-hidden="true">${pieces}</svg>
    ${legend(groups.map(({ fate, members }) => [`fate-${fate}`, `${FATES[fate].name}: ${figure(members.length)}`]))}
    ${table(
      'Families',
      columns,
      groups.flatMap(({ members }) => members),
    )}`;
}

export function siblingsPictures(result: SiblingsResult): Markup {
  const { by, groups, together, baseline, optimal, bound, families, conflict, room } = result;
  const count = (status: FamilyOutcome['status']): string =>
    figure(families.filter((family) => family.status === status).length);
  const rivals = listed(conflict.map((members) => members.join(' + ')));
  const lead = [
    `A family is together when all its children are placed ${by === 'school' ? 'at' : 'in'} one ${by}.`,
    conflict.length > 1 ? ` These can each be together, but not all at once: ${rivals}.` : '',
  ];
  return html`
    ${!optimal && callout(`Time ran out: this is the best matching found. At most ${figure(bound)} families can be together.`)}
    ${figures([
      {
        label: 'Together',
        value: figure(together),
        note: `of ${counted(groups, 'family', 'families')}`,
      },
      {
        label: 'Net gain',
        value: signed(together - baseline),
        note: `student-optimal: ${figure(baseline)}`,
      },
      { label: 'Impossible', value: count('impossible'), note: 'in any stable matching' },
      { label: 'Trade-offs', value: count('trade-off'), note: 'possible, at others’ cost' },
      roomFigure(room),
    ])}
    ${card('Families', lead, drawFamilies(families))} ${changeCards(result)}
  `;
}
