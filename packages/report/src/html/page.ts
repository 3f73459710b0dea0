/** A whole document, as part of a page or as a file. */
import { type Block, type Document, present } from '../document.js';
import { counted, figure } from '../numbers.js';
import type { Summary } from '../summary.js';
import { firstRows, type Table, table } from '../table.js';
import { card, drawBlocks, drawTitled } from './blocks.js';
import { type Content, html, type Markup } from './markup.js';
import { styles } from './styles.js';

export interface ReportOptions {
  /** What the report is about, such as the name of the input. @defaultValue none */
  readonly title?: string;
  /** What made it. It stands with the title, above the headline. @defaultValue none */
  readonly source?: string;
  /** Takes the place of the headline, which then stands below it. @defaultValue none */
  readonly heading?: string;
  /** As it is to be shown. @defaultValue none */
  readonly date?: string;
  /** Remarks on how the input was read. @defaultValue none */
  readonly notes?: readonly string[];
}

/** A table outside any section goes with the facts, unless it is a listing. */
function partsOf({ blocks }: Document): { body: Block[]; details: Table[]; listings: Table[] } {
  const tables = present(blocks).filter((block) => block.kind === 'table');
  return {
    body: present(blocks).filter(({ kind }) => kind !== 'table'),
    details: tables.filter(({ only }) => only !== 'report'),
    listings: tables.filter(({ only }) => only === 'report'),
  };
}

function drawFacts(facts: Document['facts']): Content {
  const items = present(facts).map(
    ([label, text]) =>
      html`<dt>${label}</dt>
        <dd>${text}</dd>`,
  );
  return items.length > 0 && html`<dl class="facts">${items}</dl>`;
}

/** A longer listing starts folded. */
const MOST_UNFOLDED = 300;

function drawListing(listing: Table): Markup {
  const { count } = firstRows(listing, 0);
  const fold: Block = { kind: 'fold', title: counted(count, 'row'), tables: [listing] };
  return card(listing.title ?? '', '', drawBlocks([count > MOST_UNFOLDED ? fold : listing]));
}

function drawNotes(notes: readonly string[]): Content {
  const items = notes.map((note) => html`<li>${note}</li>`);
  return (
    items.length > 0 &&
    card(
      'How the files were read',
      '',
      html`<ul>
        ${items}
      </ul>`,
    )
  );
}

const drawDetails = (document: Document): Markup =>
  html`${drawFacts(document.facts)}${partsOf(document).details.map(drawTitled)}`;

/** A summary's facts and tables, without its headline. */
export function drawSummary({ facts, sections }: Summary): Markup {
  const tables = sections.map(({ title, columns, rows, more }) => {
    const headings = columns ?? rows[0]?.map(() => '') ?? [];
    const cells = headings.map((title, place) => ({ title, show: (row: readonly string[]) => row[place] }));
    return [
      drawTitled(table({ title, rows, columns: cells, bare: !columns })) ?? html`<h3>${title}</h3>`,
      more > 0 && html`<p class="note">And ${figure(more)} more.</p>`,
    ];
  });
  return html`${drawFacts(facts)}${tables}`;
}

/** A document for a page that has `styles`. One that has only facts and tables is a single card. */
export function drawDocument(document: Document): Markup {
  const { body } = partsOf(document);
  const drawn = body.length > 0 ? drawBlocks(body) : card(document.headline, '', drawDetails(document));
  return document.refusal ? html`<div class="refusal" role="alert">${drawn}</div>` : drawn;
}

/** A document as one HTML file, which has no scripts and loads nothing. */
export function renderReport(document: Document, options: ReportOptions = {}): string {
  const { title, source, heading, date, notes = [] } = options;
  const { body, listings } = partsOf(document);
  const page = html`<html lang="en">
    <head>
      <meta charset="utf-8" />
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>${heading ?? `${title ? `${title}: ` : ''}${document.headline}`}</title>
      ${{ markup: `<style>${styles}</style>` }}
    </head>
    <body>
      <main class="report stack">
        <header>
          <p class="note">${present([source, title, date]).join(' · ')}</p>
          <h1>${heading ?? document.headline}</h1>
          ${heading && html`<p class="lead">${document.headline}</p>`}
        </header>
        ${drawBlocks(body)} ${card('Details', '', drawDetails(document))} ${drawNotes(notes)}
        ${drawBlocks(document.appendix?.() ?? [])} ${listings.map(drawListing)}
      </main>
    </body>
  </html>`;
  return `<!doctype html>\n${page.markup}\n`;
}
