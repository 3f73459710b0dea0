import type { Placement } from '@smcut/lattice';
import { isRefusal, type Result } from '../result.js';
import { summarize } from '../words/index.js';
import { card, drawSummary, factList, table } from './blocks.js';
import { comparePictures } from './compare.js';
import { latticePictures } from './lattice.js';
import { html, type Markup } from './markup.js';
import { solvePictures } from './outcome.js';
import { siblingsPictures } from './siblings.js';
import { experimentPictures, twoStagePictures } from './stages.js';
import { styles } from './styles.js';

export interface ReportOptions {
  /** The name of the input, to show above the headline. @defaultValue none */
  readonly title?: string;
}

/** Enough for a region, in a file of about a megabyte. */
const MOST_STUDENTS = 20_000;

function picturesOf(result: Result): Markup | undefined {
  switch (result.kind) {
    case 'solve':
      return solvePictures(result);
    case 'compare':
      return comparePictures(result);
    case 'lattice':
      return latticePictures(result);
    case 'siblings':
      return siblingsPictures(result);
    case 'two-stage':
      return twoStagePictures(result);
    case 'experiment':
      return experimentPictures(result);
    default:
      return undefined;
  }
}

/** A result's figures, charts and tables. One that has no pictures of its own is shown by its summary. */
export function drawResult(result: Result): Markup {
  const pictures = picturesOf(result);
  if (pictures) return pictures;
  const summary = summarize(result);
  const drawn = card(summary.headline, '', drawSummary(summary));
  return isRefusal(result) ? html`<div class="refusal" role="alert">${drawn}</div>` : drawn;
}

function matchingCard(matching: readonly Placement[]): Markup {
  return card(
    'The matching',
    '',
    table(
      'Every student',
      [
        { title: 'Student', cell: ({ student }) => student },
        { title: 'School', cell: ({ school }) => school ?? html`<small>no seat</small>` },
      ],
      matching,
      MOST_STUDENTS,
    ),
  );
}

/** A result as one HTML file, which has no scripts and loads nothing. */
export function renderReport(result: Result, { title }: ReportOptions = {}): string {
  const summary = summarize(result);
  const pictures = picturesOf(result);
  const matching = 'matching' in result && result.matching;
  // Other pictures have their summary's tables in full.
  const isTold = pictures && result.kind !== 'experiment';
  const details = card('Details', '', isTold ? factList(summary.facts) : drawSummary(summary));
  const page = html`<html lang="en">
    <head>
      <meta charset="utf-8" />
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>${title && `${title}: `}${summary.headline}</title>
      ${{ markup: `<style>${styles}</style>` }}
    </head>
    <body>
      <main class="report stack">
        <header>
          <p class="note">smcut ${result.kind}${title && ` · ${title}`}</p>
          <h1>${summary.headline}</h1>
        </header>
        ${pictures} ${details} ${matching && matchingCard(matching)}
      </main>
    </body>
  </html>`;
  return `<!doctype html>\n${page.markup}\n`;
}
