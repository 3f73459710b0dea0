import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DownloadButton } from '../../parts/downloads.js';
import { TextField } from '../../parts/fields.js';
import type { Course } from '../../work.js';
import type { Download } from '../../worker/downloads.js';
import type { RoundView } from '../../worker/view.js';

interface Props extends Pick<RoundView, 'schools' | 'groups' | 'offered' | 'sheets' | 'unexplained'> {
  readonly course: Course;
}

const TABLES: readonly (readonly [Download, label: string, ending: string])[] = [
  ['workbook', 'Workbook', '.xlsx'],
  ['matching', 'Seats (CSV)', '.csv'],
  ['offers', 'New offers (CSV)', '-offers.csv'],
  ['schools', 'Cut-offs (CSV)', '-schools.csv'],
  ['rosters', 'Rosters (CSV)', '-rosters.csv'],
  ['waiting', 'Waiting lists (CSV)', '-waiting.csv'],
  ['couples', 'Couples (CSV)', '-couples.csv'],
  ['loads', 'Supervisors’ loads (CSV)', '-loads.csv'],
  ['reasons', 'Reasons (CSV)', '-reasons.csv'],
];

const REPORTS = [
  [true, 'Report to print', '.html'],
  [false, 'Report without names', '-public.html'],
] as const;

const today = (): string => new Date().toLocaleDateString('en-GB', { dateStyle: 'long' });

export function RoundDownloads({
  course,
  schools,
  groups,
  offered,
  sheets,
  unexplained,
}: Props): JSX.Element {
  const [title, setTitle] = useState('');
  const stem = `round-${course.rounds.length + 1}`;
  const hasRows: Partial<Record<Download, boolean>> = {
    workbook: true,
    reasons: !unexplained,
    offers: offered.length > 0,
    schools: !groups,
    rosters: groups ? sheets.includes('rosters') : schools.some(({ filled }) => filled > 0),
    waiting: !groups && schools.some(({ waiting }) => waiting > 0),
  };
  return (
    <div class="columns">
      <section class="card" aria-label="Download">
        <h2>Download</h2>
        <p class="lead">
          {unexplained
            ? `The workbook has it all. Reasons for each student cannot be given with ${unexplained}.`
            : 'The workbook has all but the reasons, which are made for a mail merge.'}
        </p>
        <div class="row">
          {TABLES.filter(([what]) => hasRows[what] ?? sheets.includes(what)).map(([what, label, ending]) => (
            <DownloadButton key={what} name={stem + ending} write={(api) => api.download(course, what)}>
              {label}
            </DownloadButton>
          ))}
        </div>
      </section>
      <section class="card" aria-label="Report">
        <h2>Report</h2>
        <p class="lead">The rules, the schools and their lists, with today’s date.</p>
        <div class="row reports">
          <TextField label="Title" placeholder="Optional" value={title} onChange={setTitle} />
          {REPORTS.map(([names, label, ending]) => (
            <DownloadButton
              name={stem + ending}
              write={(api) => api.report(course, { heading: title || undefined, date: today(), names })}
            >
              {label}
            </DownloadButton>
          ))}
        </div>
      </section>
    </div>
  );
}
