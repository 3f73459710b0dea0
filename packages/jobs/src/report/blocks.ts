/** The building blocks of reports and of the page. */
import { figure, type Section, type Summary } from '../words/text.js';
import { type Content, html, type Markup } from './markup.js';

/** A browser lays out this many rows without a pause. */
const MOST_ROWS = 500;

export function card(title: string, lead: Content, body: Content): Markup {
  return html`<section class="card" aria-label="${title}">
    <h2>${title}</h2>
    ${lead && html`<p class="lead">${lead}</p>`} ${body}
  </section>`;
}

export const sideBySide = (...cards: Content[]): Markup => html`<div class="columns">${cards}</div>`;

export const placeholder = (text: string): Markup => html`<p class="placeholder">${text}</p>`;

export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly note?: string;
}

/** A row of headline numbers. */
export function figures(items: readonly Figure[]): Markup {
  const drawn = items.map(
    ({ label, value, note }) =>
      html`<div>
        <dt>${label}</dt>
        <dd class="value">${value}</dd>
        ${note && html`<dd>${note}</dd>`}
      </div>`,
  );
  return html`<dl class="figures">${drawn}</dl>`;
}

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => Content;
  readonly numeric?: boolean;
}

export function table<Row>(
  name: string,
  columns: readonly Column<Row>[],
  rows: readonly Row[],
  most = MOST_ROWS,
): Markup {
  const align = ({ numeric }: Column<Row>): Content => numeric && html` class="number"`;
  const header = columns.map((column) => html`<th scope="col" ${align(column)}>${column.title}</th>`);
  const cells = (row: Row): Content =>
    columns.map((column) => html`<td ${align(column)}>${column.cell(row)}</td>`);
  const body = rows.slice(0, most).map(
    (row) =>
      html`<tr>
        ${cells(row)}
      </tr>`,
  );
  const cutShort = `The first ${figure(most)} of ${figure(rows.length)} rows. The workbook has them all.`;
  return html`<div class="table" tabindex="0" role="group" aria-label="${name}">
      <table>
        <thead>
          <tr>
            ${header}
          </tr>
        </thead>
        <tbody>
          ${body}
        </tbody>
      </table>
    </div>
    ${rows.length > most && html`<p class="note">${cutShort}</p>`}`;
}

export const badge = (tone: 'good' | 'accent' | 'warn' | 'bad' | 'plain', text: string): Markup =>
  html`<span class="badge ${tone}">${text}</span>`;

/** A small bar, filled to a share from 0 to 1. */
export const meter = (share: number): Markup =>
  html`<svg class="meter" aria-hidden="true"><rect width="${(100 * share).toFixed(1)}%" height="8" /></svg>`;

/** A key to a drawing. Each swatch is a class of the style sheet. */
export function legend(entries: readonly (readonly [swatch: string, meaning: string])[]): Markup {
  return html`<ul class="legend">
    ${entries.map(([swatch, meaning]) => html`<li><i class="${swatch}"></i>${meaning}</li>`)}
  </ul>`;
}

export function factList(facts: Summary['facts']): Markup {
  return html`<dl class="facts">
    ${facts.map(
      ([label, text]) =>
        html`<dt>${label}</dt>
          <dd>${text}</dd>`,
    )}
  </dl>`;
}

function sectionTable({ title, columns, rows, more }: Section): Markup {
  const body = columns
    ? table(
        title,
        columns.map((name, i) => ({ title: name, cell: (row: readonly string[]) => row[i] })),
        rows,
      )
    : html`<ul>
        ${rows.map((row) => html`<li>${row.join(': ')}</li>`)}
      </ul>`;
  return html`<h3>${title}</h3>
    ${body}${more > 0 && html`<p class="note">And ${figure(more)} more.</p>`}`;
}

/** A summary's facts and tables, without its headline. */
export function drawSummary({ facts, sections }: Summary): Markup {
  return html`${facts.length > 0 && factList(facts)}${sections.map(sectionTable)}`;
}

export const callout = (text: string): Markup => html`<p class="callout warn">${text}</p>`;

export const chartBox = (chart: Markup): Markup => html`<div class="chart">${chart}</div>`;
