import GithubSlugger from 'github-slugger';
import MarkdownIt from 'markdown-it';

/** A fenced block. */
export interface Block {
  readonly language: string;
  /** From `file=NAME` on the fence. */
  readonly file: string | undefined;
  readonly code: string;
  /** Of the code's first line in the page, from 1. */
  readonly line: number;
}

export interface Page {
  readonly blocks: readonly Block[];
  /** The targets of links and images. */
  readonly links: readonly string[];
  /** What a link may put after `#`. */
  readonly anchors: ReadonlySet<string>;
}

const markdown = new MarkdownIt({ html: true });

const attributes = (html: string, names: string): string[] =>
  Array.from(html.matchAll(new RegExp(`\\b(?:${names})="([^"]*)"`, 'g')), (match) => match[1]);

export function parsePage(text: string): Page {
  const blocks: Block[] = [];
  const links: string[] = [];
  const anchors = new Set<string>();
  const slugger = new GithubSlugger();
  const tokens = markdown.parse(text, {}).flatMap((token) => [token, ...(token.children ?? [])]);
  for (const [index, token] of tokens.entries()) {
    const { type, info, content, map } = token;
    if (type === 'fence') {
      const file = /\bfile=(\S+)/.exec(info)?.[1];
      blocks.push({ language: info.trim().split(' ')[0], file, code: content, line: (map?.[0] ?? 0) + 2 });
    } else if (type === 'link_open' || type === 'image') {
      links.push(token.attrGet('href') ?? token.attrGet('src') ?? '');
    } else if (type === 'html_block' || type === 'html_inline') {
      links.push(...attributes(content, 'href|src|srcset'));
      for (const id of attributes(content, 'id')) anchors.add(id);
    } else if (type === 'heading_open') {
      const words = tokens[index + 1].children?.filter((child) => child.type !== 'html_inline') ?? [];
      anchors.add(slugger.slug(words.map((word) => word.content).join('')));
    }
  }
  return { blocks, links, anchors };
}

/**
 * The relative links of a page that lead nowhere.
 * @param pages Every page, by its path from the root.
 * @param files Every file, likewise.
 */
export function brokenLinks(
  path: string,
  pages: ReadonlyMap<string, Page>,
  files: readonly string[],
): string[] {
  return (pages.get(path)?.links ?? []).filter((link) => {
    const url = new URL(link, `project:///${path}`);
    if (url.protocol !== 'project:') return false;
    const target = decodeURIComponent(url.pathname).replace(/^\/|\/$/g, '');
    if (target !== '' && !files.some((file) => file === target || file.startsWith(`${target}/`))) return true;
    return url.hash !== '' && pages.get(target)?.anchors.has(decodeURIComponent(url.hash.slice(1))) === false;
  });
}
