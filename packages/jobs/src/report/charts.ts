/** Charts by Observable Plot, as SVG. They need no browser, and their colours suit light and dark. */
import * as Plot from '@observablehq/plot';
import { DOMParser } from 'linkedom';
import { rounded } from './format.js';
import { html, type Markup } from './markup.js';

export const COLOURS = {
  blue: '#3b76e8',
  grey: '#98a3b3',
  orange: '#e08a1e',
  purple: '#a565d6',
  green: '#1ea27c',
};

interface Series {
  readonly name: string;
  readonly colour: string;
  readonly dashed?: boolean;
}

export interface Line extends Series {
  readonly points: readonly { readonly x: number; readonly y: number }[];
}

const [WIDTH, HEIGHT] = [480, 270];
const KEY = { columns: 3, rowHeight: 20 };
const MOST_BARS = 10;
const DASHES = '5 4';

function key(series: readonly Series[]): Markup[] {
  return series.map(({ name, colour, dashed }, i) => {
    const x = 4 + ((i % KEY.columns) * WIDTH) / KEY.columns;
    const y = HEIGHT + KEY.rowHeight * (0.8 + Math.floor(i / KEY.columns));
    return html`<path
        d="M${x} ${y}h20"
        stroke="${colour}"
        stroke-width="4"
        stroke-dasharray="${dashed ? DASHES : 'none'}"
      />
      <text x="${x + 27}" y="${y + 4.5}">${name}</text>`;
  });
}

/** A plot above its key, as one SVG. A background makes it fit to stand alone. */
function chart(
  title: string,
  series: readonly Series[],
  options: Plot.PlotOptions,
  background = 'none',
): Markup {
  const document = new DOMParser().parseFromString(
    '<html></html>',
    'text/html',
  ) as unknown as Plot.PlotOptions['document'];
  const plot = Plot.plot({
    document,
    width: WIDTH,
    height: HEIGHT,
    marginTop: 30,
    marginBottom: 42,
    marginLeft: 54,
    ...options,
  });
  // Its style element would break the page's policy.
  plot.querySelector('style')?.remove();
  const height = HEIGHT + KEY.rowHeight * (0.5 + Math.ceil(series.length / KEY.columns));
  return html`<svg
    xmlns="http://www.w3.org/2000/svg"
    viewBox="0 0 ${WIDTH} ${height}"
    role="img"
    aria-label="${title}"
    fill="currentColor"
    font-family="Helvetica, Arial, sans-serif"
    font-size="13"
  >
    <rect width="${WIDTH}" height="${height}" fill="${background}" />
    <g text-anchor="middle">${{ markup: plot.innerHTML }}</g>
    ${key(series)}
  </svg>`;
}

/** How many students have each rank, beside the student-optimal matching. Long lists are put in bands. */
export function rankChart(
  name: string,
  counts: readonly number[],
  studentOptimal: readonly number[],
): Markup {
  const worst = Math.max(1, counts.length, studentOptimal.length);
  const band = Math.ceil(worst / MOST_BARS);
  const firsts = Array.from({ length: Math.ceil(worst / band) }, (_, i) => i * band + 1);
  const series = [
    { name: 'Student-optimal', colour: COLOURS.grey, counts: studentOptimal },
    { name, colour: COLOURS.blue, counts },
  ];
  const bars = series.flatMap(({ name, colour, counts }, side) =>
    firsts.map((rank) => ({
      name,
      colour,
      side,
      rank,
      students: counts.slice(rank - 1, rank - 1 + band).reduce((sum, count) => sum + count, 0),
    })),
  );
  const most = Math.max(1, ...bars.map(({ students }) => students));
  const ranks = (first: number): string => (band === 1 ? String(first) : `${first}–${first + band - 1}`);
  const described = bars
    .filter(({ side }) => side === 1)
    .map(({ rank, students }) => `${students} at rank ${ranks(rank)}`);
  return chart(`Students by rank: ${described.join(', ')}`, series, {
    x: { axis: null, padding: 0.06 },
    fx: {
      axis: 'bottom',
      label: 'Rank of the school on the student’s list',
      padding: 0.18,
      tickFormat: (first: number) => (worst > 60 ? `${first}+` : ranks(first)),
    },
    y: {
      label: 'Students',
      domain: [0, most],
      nice: true,
      ticks: Math.min(5, most),
      tickSize: 0,
      tickFormat: rounded,
      grid: true,
    },
    marks: [
      Plot.barY(bars, {
        fx: 'rank',
        x: 'side',
        y: 'students',
        fill: 'colour',
        ry2: 2,
        title: (bar) => `${bar.name}: ${rounded(bar.students)}`,
      }),
      // A few students among thousands make no visible bar.
      Plot.text(firsts.length > 8 ? [] : bars, {
        fx: 'rank',
        x: 'side',
        y: 'students',
        text: (bar) => (bar.students < 1000 ? bar.students : ''),
        dy: -7,
        fontSize: 11,
      }),
    ],
  });
}

/** Costs against λ. The first line is drawn on top. */
export function lambdaChart(
  title: string,
  cost: string,
  lines: readonly Line[],
  { current, background }: { current?: number; background?: string } = {},
): Markup {
  const marks = lines
    .toReversed()
    .flatMap(({ name, points, colour, dashed }, i) => [
      Plot.line(points, {
        x: 'x',
        y: 'y',
        stroke: colour,
        strokeWidth: i === lines.length - 1 ? 3 : 1.8,
        strokeDasharray: dashed ? DASHES : undefined,
      }),
      Plot.dot(points, {
        x: 'x',
        y: 'y',
        fill: colour,
        r: 2.6,
        title: ({ x, y }) => `${name}: ${rounded(y)} at λ = ${rounded(x)}`,
      }),
    ]);
  const marker = Plot.ruleX(current === undefined ? [] : [current], {
    strokeOpacity: 0.5,
    strokeDasharray: '2 3',
  });
  return chart(
    title,
    lines,
    {
      x: {
        label: 'λ, the price of one rank lost between the stages',
        labelAnchor: 'center',
        labelArrow: 'none',
        ticks: 6,
        inset: 6,
      },
      y: { label: cost, nice: true, ticks: 6, tickSize: 0, tickFormat: rounded, grid: true },
      marks: [marker, ...marks],
    },
    background,
  );
}
