import { isolated } from '../direction.js';

/** HTML or SVG that is safe to insert. Only `html` makes it, so users' text cannot become elements. */
export interface Markup {
  readonly markup: string;
}

/** What can stand in a template. Text is escaped, and nothing is written for false, null or undefined. */
export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function render(content: Content): string {
  if (content === false || content === null || content === undefined) return '';
  if (typeof content !== 'object')
    return isolated(String(content)).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
  return 'markup' in content ? content.markup : content.map(render).join('');
}

/** A template of markup. Attributes must be quoted. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return { markup: parts.map((part, i) => part.replace(/\s*\n\s*/g, ' ') + render(contents[i])).join('') };
}
