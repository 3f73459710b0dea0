/** The parts that drawings of graphs are made of. */
import type { GraphNode } from '../pictures.js';
import { type Content, html, type Markup } from './markup.js';

export interface Point {
  readonly x: number;
  readonly y: number;
}

interface Size {
  readonly width: number;
  readonly height: number;
}

/** A drawing shrinks this far to fit, and then scrolls. */
const LEAST_SCALE = 0.62;

export const round = (value: number): number => Math.round(value * 10) / 10;

export const at = ({ x, y }: Point): string => `${round(x)} ${round(y)}`;

/** An arrowhead at `tip`, which points away from `from`. */
export function arrowhead(from: Point, tip: Point): Markup {
  const angle = (Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI;
  return html`<polygon
    points="1,0 -7,-3.6 -7,3.6"
    transform="translate(${at(tip)}) rotate(${round(angle)})"
  />`;
}

/**
 * @param box Its centre and size.
 * @param isBar Whether it spans the drawing, and so needs no outline.
 */
export function drawNode(node: GraphNode, box: Point & Size, isBar = false): Markup {
  const { label, detail, title, chosen, optimal, button } = node;
  const classes = [chosen && ' chosen', optimal && ' optimal', isBar && ' bar'];
  const { width, height } = box;
  const role = button
    ? html`role="button" tabindex="0" data-${button.kind.replace(/[^a-z-]/g, '')}="${button.value}"`
    : html`role="img"`;
  const rest = detail !== undefined && html`<tspan class="detail" dx="6">${detail}</tspan>`;
  return html`<g class="node${classes}" transform="translate(${at(box)})" ${role}>
    <title>${title}</title>
    <rect x="${round(-width / 2)}" y="${-height / 2}" width="${round(width)}" height="${height}" rx="9" />
    <text>${label}${rest}</text>
  </g>`;
}

export function drawing(name: string, { width, height }: Size, parts: Content): Markup {
  // The empty picture holds the least width, as a page's policy forbids style attributes.
  return html`<div class="graph">
    <div>
      <svg width="${round(width * LEAST_SCALE)}" height="0" aria-hidden="true"></svg>
      <svg
        class="drawing"
        viewBox="0 0 ${round(width)} ${round(height)}"
        width="${round(width)}"
        role="group"
        aria-label="${name}"
      >
        ${parts}
      </svg>
    </div>
  </div>`;
}
