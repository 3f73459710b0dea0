/** Charts by Observable Plot, as SVG. They need no browser, and their colours suit light and dark. */
import * as Plot from '@observablehq/plot';
import { DOMParser } from 'linkedom';
import { rounded, signed } from '../numbers.js';
import type { Chart, Colour, Histogram, Line, LineChart } from '../pictures.js';
import { html, type Markup } from './markup.js';

const COLOURS: Record<Colour, string> = {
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

const [WIDTH, HEIGHT] = [480, 290];
const KEY = { columns: 3, rowHeight: 20 };
const MOST_BANDS = 8;
/** The share of all that is counted which decides how wide the bands are. */
const BULK = 0.95;
/** Room for the labels of an axis that goes up to this value. */
const marginFor = (most: number): number => 18 + 8 * Math.max(4, rounded(Math.round(most)).length);
/** Points nearer than this share of the axis look like one. */
const CLOSE = 0.012;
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
    marginBottom: 46,
    marginRight: 12,
    ...options,
    x: { labelAnchor: 'center', labelArrow: 'none', ...options.x },
    y: { labelArrow: 'none', nice: true, grid: true, tickSize: 0, tickFormat: rounded, ...options.y },
  });
  // The chart is one image with one name, and a group may not have its own.
  for (const group of plot.querySelectorAll('[aria-label]')) {
    group.setAttribute('data-mark', group.getAttribute('aria-label') ?? '');
    group.removeAttribute('aria-label');
  }
  // Its style element would break the page's policy.
  plot.querySelector('style')?.remove();
  const height = HEIGHT + KEY.rowHeight * (0.5 + Math.ceil(series.length / KEY.columns));
  return html`<svg
    xmlns="http://www.w3.org/2000/svg"
    viewBox="0 0 ${WIDTH} ${height}"
    width="${1.5 * WIDTH}"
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

const total = (counts: readonly number[]): number => counts.reduce((sum, count) => sum + count, 0);

/** Values singly, or in equal bands where there are many. The last band also takes the thin tail. */
function bandsOf(
  distributions: readonly (readonly number[])[],
): { first: number; last: number; label: string }[] {
  const worst = Math.max(1, ...distributions.map((counts) => counts.length));
  const bulk = distributions.map((counts) => {
    let left = BULK * total(counts);
    return 1 + counts.findIndex((count) => (left -= count) <= 0);
  });
  // Longer labels leave room for fewer bands.
  const most = Math.max(...bulk) > 99 ? MOST_BANDS / 2 : MOST_BANDS;
  const size = Math.ceil(Math.max(1, ...bulk) / most);
  const count = Math.min(most, Math.ceil(worst / size));
  return Array.from({ length: count }, (_, band) => {
    const [first, last] = [band * size + 1, band === count - 1 ? worst : (band + 1) * size];
    const isOpen = last >= first + size;
    return { first, last, label: first === last ? `${first}` : isOpen ? `${first}+` : `${first}–${last}` };
  });
}

function histogram({ subject, unit, axis, ...sides }: Histogram, background?: string): Markup {
  const series = [
    ...(sides.before ? [{ ...sides.before, colour: COLOURS.grey }] : []),
    { ...sides.after, colour: COLOURS.blue },
  ];
  const bands = bandsOf(series.map(({ counts }) => counts));
  const isPair = series.length > 1;
  const groups = series.map(({ name, colour, counts }, side) =>
    bands.map(({ first, last }, band) => ({
      name,
      colour,
      band,
      x: isPair ? band + (side - 0.5) * 0.4 : band,
      count: total(counts.slice(first - 1, last)),
    })),
  );
  const [before, after = before] = groups;
  const bars = groups.flat();
  const halfWidth = isPair ? 0.19 : 0.32;
  const most = Math.max(1, ...bars.map(({ count }) => count));
  // A few among thousands make no visible difference, so there the change is written out.
  const labels =
    most < 1000 || !isPair
      ? bars.map(({ x, count }) => ({ x, y: count, text: count > 0 ? rounded(count) : '' }))
      : after.map(({ band, count }) => {
          const change = count - before[band].count;
          return { x: band, y: count - Math.min(0, change), text: change === 0 ? '' : signed(change) };
        });
  const described = after.map(({ band, count }) => `${count} at ${unit} ${bands[band].label}`);
  const spare = Math.max(0, 3 - bands.length) / 2;
  return chart(
    `${subject} by ${unit}: ${described.join(', ')}`,
    isPair ? series : [],
    {
      x: {
        label: axis,
        domain: [-0.5 - spare, bands.length - 0.5 + spare],
        ticks: [...bands.keys()],
        tickSize: 0,
        tickFormat: (band: number) => bands[band].label,
      },
      marginLeft: marginFor(most),
      y: { label: subject, domain: [0, 1.06 * most], nice: false, ticks: Math.min(5, most) },
      marks: [
        Plot.rectY(bars, {
          x1: ({ x }) => x - halfWidth,
          x2: ({ x }) => x + halfWidth,
          y: 'count',
          fill: 'colour',
          title: ({ name, count }) => `${name}: ${rounded(count)}`,
        }),
        Plot.text(labels, { x: 'x', y: 'y', text: 'text', dy: -8, fontSize: '0.86em' }),
      ],
    },
    background,
  );
}

const areAlike = (lines: readonly Line[]): boolean =>
  lines.length > 1 &&
  new Set(lines.map(({ points }) => points.map(({ x, y }) => [x, rounded(y)]).join())).size === 1;

function lineChart(
  { title, x: across, y: { label, ceiling }, ...data }: LineChart,
  background?: string,
): Markup {
  const lines = data.lines.map((line) => ({ ...line, colour: COLOURS[line.colour] }));
  // Where all lines are the same, the first stands for them. Each keeps its dots, which give its values.
  const isOne = areAlike(data.lines);
  const heights = lines.flatMap(({ points }) => points.map(({ y }) => y));
  const close = CLOSE * (ceiling ?? Math.max(...heights) - Math.min(...heights));
  const largest = Math.max(...heights.map(Math.abs));
  // Each line is narrower than those under it, so that none is hidden where they coincide.
  const widthOf = (index: number): number => {
    const isUnder = ({ points }: (typeof lines)[number]): boolean =>
      points.filter(({ y }, at) => Math.abs(y - lines[index].points[at]?.y) <= close).length >
      points.length / 2;
    return 3 + 2.8 * lines.slice(0, index).filter(isUnder).length;
  };
  const layers = lines.map(({ name, points, colour, dashed }, i) => [
    Plot.line(isOne && i > 0 ? [] : points, {
      x: 'x',
      y: 'y',
      stroke: colour,
      strokeWidth: dashed ? 1.4 : widthOf(i),
      strokeOpacity: i === 0 || dashed ? 1 : 0.75,
      strokeDasharray: dashed ? DASHES : undefined,
      clip: ceiling !== undefined,
    }),
    Plot.dot(points, {
      filter: ({ y }) => y <= (ceiling ?? Infinity),
      x: 'x',
      y: 'y',
      fill: colour,
      r: i === 0 ? 4 : dashed ? 1.6 : 2.6,
      title: ({ x, y }) => `${name}: ${rounded(y)} at ${across.symbol} = ${rounded(x)}`,
    }),
  ]);
  // A dashed line is too thin to hide another, so it goes over them all.
  const [solid, dashed] = [false, true].map((wanted) =>
    layers.filter((_, i) => (lines[i].dashed ?? false) === wanted),
  );
  const bars = lines.flatMap(({ name, points, colour }) =>
    points.flatMap(({ x, interval }) => (interval ? { name, colour, x, interval } : [])),
  );
  const intervals = Plot.ruleX(bars, {
    x: 'x',
    y1: ({ interval }) => interval[0],
    y2: ({ interval }) => interval[1],
    stroke: 'colour',
    strokeWidth: 9,
    strokeOpacity: 0.3,
    title: ({ name, interval }) => `${name}: ${interval.map(rounded).join(' to ')} (95%)`,
  });
  const marker = Plot.ruleX(across.marked === undefined ? [] : [across.marked], {
    strokeOpacity: 0.5,
    strokeDasharray: '2 3',
  });
  return chart(
    title,
    isOne ? [{ ...lines[0], name: `${lines[0].name}, and all the others` }] : lines,
    {
      x: {
        label: across.label,
        ticks: 6,
        inset: 6,
      },
      marginLeft: marginFor(Math.min(...heights) < 0 ? -largest : largest),
      y: {
        label,
        ticks: 6,
        insetBottom: 6,
        ...(ceiling !== undefined && { domain: [0, ceiling], nice: false }),
      },
      marks: [marker, intervals, ...solid.toReversed().flat(), ...dashed.flat()],
    },
    background,
  );
}

export const drawChart = (data: Chart, background?: string): Markup =>
  data.kind === 'lines' ? lineChart(data, background) : histogram(data, background);

/** A chart as an SVG file. */
export const renderChart = (data: Chart): string => `${drawChart(data, '#fff').markup}\n`;
