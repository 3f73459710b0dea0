import type { CompareResult, Comparison } from '../compare.js';
import { counted, figure } from '../words/text.js';
import { badge, card, chartBox, type Column, sideBySide, table } from './blocks.js';
import { rankChart } from './charts.js';
import { capitalised, meansLike, rounded } from './format.js';
import { html, type Markup } from './markup.js';

/** The objectives side by side, with the best of each column marked. */
export function drawComparison({ objectives, siblingGroups, constraints }: CompareResult): Markup {
  function measure(
    title: string,
    best: typeof Math.min,
    of: (row: Comparison) => number,
    format: (values: number[]) => typeof figure = () => figure,
  ): Column<Comparison> {
    const values = objectives.map(of);
    const text = format(values);
    const marked = new Set(values.map(text)).size > 1 ? text(best(...values)) : undefined;
    return {
      title,
      numeric: true,
      cell: (row) =>
        text(of(row)) === marked ? html`<strong class="best">${text(of(row))}</strong>` : text(of(row)),
    };
  }

  const columns: Column<Comparison>[] = [
    {
      title: 'Objective, and its value',
      cell: ({ objective, value, optimal }) =>
        html`<span class="whole"
            >${capitalised(objective)}
            ${typeof value === 'number' && html`<small>${rounded(value)}</small>`}</span
          >
          ${!optimal && badge('warn', 'not proved')}`,
    },
    measure('First choices', Math.max, (row) => row.rankCounts[0] ?? 0),
    measure('Mean rank', Math.min, (row) => row.meanRank, meansLike),
    measure('Worst rank', Math.min, (row) => row.worstRank),
    measure('Schools’ mean rank', Math.min, (row) => row.meanSchoolRank, meansLike),
    measure('Sum of both sides', Math.min, (row) =>
      Math.round(row.matched * (row.meanRank + row.meanSchoolRank)),
    ),
    ...(siblingGroups > 0
      ? [measure('Families together', Math.max, (row) => row.siblingsTogether ?? 0)]
      : []),
    { title: 'Moved', numeric: true, cell: (row) => figure(row.moved.length) },
  ];
  const lead = `The best stable matching by each objective${constraints > 0 ? ', under the constraints' : ''}. All place the same students. Green marks the best of a column.`;
  return card('Comparison', lead, table('Objectives side by side', columns, objectives));
}

/** The table, and a chart for each different matching in it. */
export function comparePictures(result: CompareResult): Markup {
  const alike = new Map<string, Comparison[]>();
  for (const row of result.objectives.filter(({ moved }) => moved.length > 0)) {
    const key = JSON.stringify(row.moved);
    alike.set(key, [...(alike.get(key) ?? []), row]);
  }
  const charts = [...alike.values()].map((rows) =>
    card(
      capitalised(rows.map(({ objective }) => objective).join(', ')),
      `Moves ${counted(rows[0].moved.length, 'student')} from the student-optimal matching.`,
      chartBox(rankChart('This matching', rows[0].rankCounts, result.studentOptimal.rankCounts)),
    ),
  );
  return html`${drawComparison(result)}${charts.length > 0 && sideBySide(charts)}`;
}
