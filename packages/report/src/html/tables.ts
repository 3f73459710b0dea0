import { present } from '../document.js';
import { figure } from '../numbers.js';
import { type Column, firstRows, type Phrase, type Table, type Text, textOf } from '../table.js';
import { type Content, html, type Markup } from './markup.js';

/** A browser lays out this many rows without a pause. */
const MOST_ROWS = 500;
const MOST_ITEMS = 20;
/** Text of this many characters needs room, or a narrow screen sets it a word to a line. */
const PROSE = 50;

function styled(look: Phrase['look'], words: Markup): Markup {
  switch (look) {
    case undefined:
      return words;
    case 'strong':
      return html`<strong>${words}</strong>`;
    case 'best':
      return html`<strong class="best">${words}</strong>`;
    case 'faint':
      return html`<small>${words}</small>`;
    case 'whole':
      return html`<span class="whole">${words}</span>`;
    default:
      return html`<span class="badge ${look}">${words}</span>`;
  }
}

const drawMeter = (share: number): Markup =>
  html`<svg class="meter" aria-hidden="true"><rect width="${(100 * share).toFixed(1)}%" height="8" /></svg>`;

function drawItems(items: readonly Phrase[]): Markup {
  const rest = items.length > MOST_ITEMS && html`<li>and ${figure(items.length - MOST_ITEMS)} more</li>`;
  return html`<ul class="run-in">
    ${items.slice(0, MOST_ITEMS).map((item) => html`<li>${drawText(item)}</li>`)}${rest}
  </ul>`;
}

export function drawText(content: Text): Content {
  if (typeof content === 'string') return content;
  if ('items' in content) return drawItems(content.items);
  if (!('text' in content)) return content.map(drawText);
  const { text, note, look, meter } = content;
  const words = html`${text}${note !== undefined && html` <small>${note}</small>`}`;
  return [styled(look, words), meter !== undefined && drawMeter(meter)];
}

/** A table may scroll, so the keyboard must reach it. */
const drawFrame = (look: string, name: string | undefined, header: Content, body: Content): Markup =>
  html`<div class="${look}" tabindex="0" role="group" aria-label="${name}">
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
  </div>`;

function drawGrid(name: string | undefined, columns: readonly Column<unknown>[], rows: Content[][]): Markup {
  const align = ({ numeric }: Column<unknown>): Content => numeric && html` class="number"`;
  const room = (cell: Content): Content =>
    typeof cell === 'string' && cell.length > PROSE && html` class="prose"`;
  const header = columns.map((column) => html`<th scope="col" ${align(column)}>${column.title}</th>`);
  const body = rows.map(
    (cells) =>
      html`<tr>
        ${cells.map((cell, place) => html`<td ${align(columns[place]) || room(cell)}>${cell}</td>`)}
      </tr>`,
  );
  return drawFrame('table', name, header, body);
}

/** Rows and cells need no end tags, which would double the size of a long listing. */
function drawDense(name: string, columns: readonly Column<unknown>[], rows: Content[][]): Markup {
  const [row, cell] = [{ markup: '<tr>' }, { markup: '<td>' }];
  const header = columns.map(({ title }) => html`<th scope="col">${title}</th>`);
  const body = rows.map((cells) => [row, cells.map((content) => [cell, content])]);
  return drawFrame('dense', name, header, body);
}

const drawList = (rows: Content[][]): Markup =>
  html`<ul>
    ${rows.map((cells) => html`<li>${cells.map((cell, place) => [place > 0 && ': ', cell])}</li>`)}
  </ul>`;

/** Null if the table has no rows, or is not for a page. */
export function drawTable(table: Table): Markup | null {
  const { title, only, bare, dense, sheet, pageRows = MOST_ROWS } = table;
  if (title === undefined || only === 'summary') return null;
  const { rows, count } = firstRows(table, pageRows);
  if (count === 0) return null;
  const columns = present(table.columns).filter((column) => column.title !== undefined);
  const cells = rows.map((row, index) => columns.map((column) => drawText(textOf(column, row, index))));
  const cutShort = `The first ${figure(rows.length)} of ${figure(count)} rows.${sheet ? ' The workbook has them all.' : ''}`;
  return html`${bare ? drawList(cells) : (dense ? drawDense : drawGrid)(title, columns, cells)}
  ${count > rows.length && html`<p class="note">${cutShort}</p>`}`;
}
