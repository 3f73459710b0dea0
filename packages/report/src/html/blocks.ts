import { type Block, type Blocks, type Figure, present } from '../document.js';
import { figure } from '../numbers.js';
import type { Table } from '../table.js';
import { drawChart } from './charts.js';
import { drawCut } from './cut.js';
import { drawHasse } from './hasse.js';
import { type Content, html, type Markup } from './markup.js';
import { drawTable, drawText } from './tables.js';

export function card(title: string, lead: Content, body: Content): Markup {
  return html`<section class="card" aria-label="${title}">
    <h2>${title}</h2>
    ${lead && html`<p class="lead">${lead}</p>`} ${body}
  </section>`;
}

function drawFigures(items: readonly Figure[]): Markup {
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

/** Each swatch is a class of the style sheet. */
function drawLegend(entries: readonly (readonly [swatch: string, meaning: string])[]): Markup {
  return html`<ul class="legend">
    ${entries.map(([swatch, meaning]) => html`<li><i class="${swatch}"></i>${meaning}</li>`)}
  </ul>`;
}

function drawShares({ shares }: Extract<Block, { kind: 'shares' }>): Markup {
  const shown = shares.filter(({ count }) => count > 0);
  const total = shown.reduce((sum, { count }) => sum + count, 0);
  const width = (count: number): string => `${((100 * count) / total).toFixed(2)}%`;
  let end = 0;
  const pieces = shown.map(({ tone, count }) => {
    end += count;
    return html`<rect class="share-${tone}" x="${width(end - count)}" width="${width(count)}" height="14" />`;
  });
  return html`<svg class="shares" aria-hidden="true">${pieces}</svg>
    ${drawLegend(shown.map(({ name, count, tone }) => [`share-${tone}`, `${name}: ${figure(count)}`]))}`;
}

export function drawTitled(source: Table): Content {
  const drawn = drawTable(source);
  return drawn && [html`<h3>${source.title}</h3>`, drawn];
}

function drawFold({ title, note, open, tables }: Extract<Block, { kind: 'fold' }>): Markup {
  return html`<details class="fold" ${open && 'open'}>
    <summary><strong>${title}</strong> <small>${note}</small></summary>
    ${tables.length > 1 ? tables.map(drawTitled) : tables.map(drawTable)}
  </details>`;
}

function drawBlock(block: Block): Content {
  switch (block.kind) {
    case 'table':
      return drawTable(block) ?? (block.empty && drawBlock({ kind: 'placeholder', text: block.empty }));
    case 'figures':
      return drawFigures(present(block.figures));
    case 'paragraph':
      return html`<p>${drawText(block.text)}</p>`;
    case 'warning':
      return html`<p class="callout warn">${drawText(block.text)}</p>`;
    case 'placeholder':
      return html`<p class="placeholder">${drawText(block.text)}</p>`;
    case 'shares':
      return drawShares(block);
    case 'section':
      return card(block.title, block.lead, drawBlocks(block.blocks));
    case 'fold':
      return drawFold(block);
    case 'columns':
      return present(block.blocks).length > 0 && html`<div class="columns">${drawBlocks(block.blocks)}</div>`;
    case 'deferred':
      return drawBlocks(block.make());
    case 'histogram':
    case 'lines':
      return html`<div class="chart">${drawChart(block)}</div>`;
    case 'order':
      return drawHasse(block);
    case 'cut':
      return drawCut(block);
    case 'legend':
      return drawLegend(Object.entries(block.meanings));
  }
}

/** Some blocks, for a page that has `styles`. */
export function drawBlocks(blocks: Blocks): Markup {
  return html`${present(blocks).map(drawBlock)}`;
}
