/** Pictures of one matching beside the student-optimal one. */
import type { ObjectiveName } from '../objectives.js';
import type { Change, Outcome } from '../outcome.js';
import type { Room } from '../overview.js';
import type { SolveResult } from '../solve.js';
import { bigFigure, counted, figure, ordinal } from '../words/text.js';
import { callout, card, chartBox, type Figure, figures, placeholder, sideBySide, table } from './blocks.js';
import { rankChart } from './charts.js';
import { capitalised, meansLike, rounded } from './format.js';
import { html, type Markup } from './markup.js';

export function roomFigure({ stableMatchings, countIsExact, movableStudents }: Room): Figure {
  return {
    label: 'Stable matchings',
    value: `${countIsExact ? '' : '≥ '}${bigFigure(stableMatchings)}`,
    note: movableStudents === 0 ? 'no room to choose' : `${counted(movableStudents, 'student')} can move`,
  };
}

const seat = (school: string | null, rank: number): Markup =>
  school === null ? html`no seat` : html`${school} <small>${ordinal(rank)}</small>`;

export function movesTable(moved: readonly Change[]): Markup {
  if (moved.length === 0) return placeholder('Nobody. This is the student-optimal matching.');
  return table(
    'Students who moved',
    [
      { title: 'Student', cell: ({ student }) => student },
      { title: 'From', cell: ({ from, fromRank }) => seat(from, fromRank) },
      { title: 'To', cell: ({ to, toRank }) => seat(to, toRank) },
    ],
    moved,
  );
}

/** The rank distribution, and who moved. */
export function changeCards(
  { standing, studentOptimal, moved }: Pick<Outcome, 'standing' | 'studentOptimal' | 'moved'>,
  name = 'This matching',
): Markup {
  const unplaced =
    standing.unplaced > 0 ? ` No stable matching places the other ${figure(standing.unplaced)}.` : '';
  return sideBySide(
    card(
      'Rank distribution',
      `The choices given to ${counted(standing.matched, 'student')}.${unplaced}`,
      chartBox(rankChart(name, standing.rankCounts, studentOptimal.rankCounts)),
    ),
    card(
      'Who moved',
      moved.length > 0 &&
        `${counted(moved.length, 'student')}, from their seats under plain deferred acceptance.`,
      movesTable(moved),
    ),
  );
}

/** For the objectives whose own name does not say what their value counts. */
const VALUE_NAMES: Partial<Record<ObjectiveName, string>> = {
  'student-optimal': 'Sum of students’ ranks',
  'school-optimal': 'Sum of schools’ ranks',
  egalitarian: 'Sum of both sides’ ranks',
  'min-regret': 'Worst rank, either side',
  weighted: 'Total cost',
  siblings: 'Families apart',
  'equal-sides': 'Gap between the sides',
  balanced: 'Larger side’s sum',
};

/** A profile is told by the count that it tries first. */
function valueFigure({ objectives, values, studentOptimalValues }: SolveResult, index: number): Figure {
  const [name, value, before] = [objectives[index], values[index], studentOptimalValues[index]];
  const label = VALUE_NAMES[name] ?? capitalised(name);
  if (typeof value === 'number')
    return { label, value: rounded(value), note: `student-optimal: ${rounded(Number(before))}` };
  const rank = name === 'generous' ? value.findLastIndex((count) => count > 0) + 1 : 1;
  return { label, value: figure(value[rank - 1] ?? 0), note: `${ordinal(rank || 1)} choices, on both sides` };
}

export function solvePictures(result: SolveResult): Markup {
  const { standing, studentOptimal, market, moved, room, eliminated, optimal, bound } = result;
  const mean = meansLike([standing.meanRank, studentOptimal.meanRank]);
  const floor = bound === null ? '' : ` No stable matching is below ${rounded(bound)}.`;
  return html`
    ${!optimal && callout(`Time ran out: this is the best matching found, and is not proved optimal.${floor}`)}
    ${figures([
      ...result.objectives.map((_, index) => valueFigure(result, index)),
      { label: 'Placed', value: figure(standing.matched), note: `of ${counted(market.students, 'student')}` },
      {
        label: 'Mean rank',
        value: mean(standing.meanRank),
        note: `student-optimal: ${mean(studentOptimal.meanRank)}`,
      },
      {
        label: 'Moved',
        value: figure(moved.length),
        note: `by ${figure(eliminated.length)} of ${counted(room.rotations, 'rotation')}`,
      },
      roomFigure(room),
    ])}
    ${changeCards(result)}
  `;
}
