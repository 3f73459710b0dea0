import { columnKey } from '@smcut/admissions';
import type { JSX } from 'preact';
import { ROLE_NAMES } from '../../controls.js';
import { DownloadButton } from '../../parts/downloads.js';
import { Notes } from '../../parts/notes.js';
import { readingFor } from '../../policy.js';
import type { Data } from '../../work.js';
import type { ShownTable } from '../../worker/tables.js';
import { isLocked, Locked, Onward, type StepProps } from '../step.js';
import { Files } from './files.js';
import { Replaced } from './replaced.js';
import { asksForSeats, Seats } from './seats.js';
import { ReadingSettings, SavedRoles } from './settings.js';
import { TableCard } from './table.js';

const ORDER: readonly (string | undefined)[] = [...Object.keys(ROLE_NAMES), undefined, 'ignored'];

/** A card keeps its key when its kind changes, so that its menu keeps the focus. */
function keyOf(entry: ShownTable, all: readonly ShownTable[]): string {
  const twins = all.filter(({ file, sheet }) => file === entry.file && sheet === entry.sheet);
  return JSON.stringify([entry.file, entry.sheet, twins.indexOf(entry)]);
}

export function DataStep(step: StepProps): JSX.Element {
  const { work, loaded, onChange } = step;
  const { data } = work;
  const props = { data, onChange: (data: Data) => onChange({ ...work, data }) };
  const { notes } = loaded;
  const [isAsking, locked] = [asksForSeats(step), isLocked(step)];
  const tables = loaded.tables.toSorted((a, b) => ORDER.indexOf(a.table) - ORDER.indexOf(b.table));
  const read = readingFor(work.policy).attributes?.map(columnKey);
  const ruled = (loaded.terms ?? []).filter(({ header }) => read?.includes(columnKey(header)));
  return (
    <div class="stack">
      <div class="intro">
        <h2>Your data</h2>
        <p class="lead">
          {work.isExample && <strong>This is a made-up example, to try the steps on. </strong>}
          {locked
            ? 'These are the files of the first round, and how each column was read.'
            : 'You need the students’ choices, such as a form’s export, and the schools with their seats. Press “Open files…” or drop them on this page, as CSV or workbooks. Then check that the menu above each column says what it holds. Leave further columns, such as a zone, as they are: the next step builds rules from them.'}
        </p>
        <DownloadButton look="link" name="template.xlsx" write={(api) => api.template()}>
          Get a template workbook
        </DownloadButton>
      </div>
      <Locked {...step} />
      {data.files.some(({ replaces }) => replaces) && <Replaced {...work} />}
      <fieldset class="stack" disabled={locked}>
        <section class="card" aria-label="Your files">
          <Files {...step} />
          {!isAsking && <Notes notes={notes} level="error" />}
          {!locked && <Seats {...step} />}
          <Notes notes={notes} level="warning" isLocked={locked} />
          <Notes notes={notes} level="info" isLocked={locked} />
          <ReadingSettings {...step} />
        </section>
        {tables.map((entry) => (
          <TableCard
            key={keyOf(entry, tables)}
            entry={entry}
            all={tables}
            isFaulty={!loaded.problem && !isAsking}
            isLocked={locked}
            ruled={ruled}
            {...props}
          />
        ))}
      </fieldset>
      <SavedRoles {...step} />
      {loaded.problem && <Onward to="#rules">Next: your rules</Onward>}
    </div>
  );
}
