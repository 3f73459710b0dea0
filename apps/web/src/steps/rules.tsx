import { columnKey } from '@smcut/admissions';
import { isolated, listed } from '@smcut/report';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { aside } from '../engine.js';
import { DownloadButton } from '../parts/downloads.js';
import { FileButton } from '../parts/file-button.js';
import { Notes } from '../parts/notes.js';
import type { Upload } from '../work.js';
import type { Loaded } from '../worker/load.js';
import { Findings, PolicyEditor, useChecked } from './policy/editor.js';
import { adviceIn, isLocked, Locked, Onward, type StepProps } from './step.js';

/** Says where the menus' columns come from, so that none seems to be lost. */
function columnsAdvice({ tables, problem }: Loaded): string {
  const known = Object.keys(problem?.attributes?.students ?? {}).map(columnKey);
  const { file, columns = [] } = tables.find(({ table }) => table === 'preferences') ?? {};
  const idle = columns.flatMap(({ role, header = '' }) =>
    role === 'ignored' && !/^$|timestamp|e-?mail/i.test(header) && !known.includes(columnKey(header))
      ? `“${header}”`
      : [],
  );
  const own = 'The menus have the further columns of your tables of students and of schools.';
  return idle.length === 0
    ? own
    : `${own} For a rule on ${listed(idle)} of ${file}, copy that to a table of students.`;
}

export function RulesStep(props: StepProps): JSX.Element {
  const { work, loaded, onChange } = props;
  const { data, policy } = work;
  const { problem, notes } = loaded;
  const [check, locked] = [useChecked(data, policy), isLocked(props)];
  // The work may change while the file is read.
  const latest = useRef(work);
  latest.current = work;
  const open = async ([file]: Upload[]): Promise<void> => {
    const opened = await aside((api) => api.policyIn(file));
    onChange({ ...latest.current, policy: opened });
  };
  // Later rounds are locked only by rules that work, or there would be no way to mend them.
  const isFixed = locked && !check.value?.fault;
  return (
    <div class="stack">
      <div class="intro">
        <h2>Your rules</h2>
        <p class="lead">
          Together these are your policy. The figures with + and − compare an option with the first way of
          giving seats, under your other rules.{isolated(adviceIn(props, columnsAdvice(loaded)))}
        </p>
      </div>
      <div class="row">
        {problem && (
          <DownloadButton name="policy.yaml" write={(api) => api.policyFile(data, policy)}>
            Save the policy
          </DownloadButton>
        )}
        {!isFixed && !work.isExample && <FileButton single label="Open a policy…" onFiles={open} />}
        <p class="note">The command reads the same file, so it can be kept for next year.</p>
      </div>
      {isFixed && <Locked {...props} />}
      <Notes notes={notes} level="error">
        <a href="#data">See your data</a>
      </Notes>
      {problem && <Findings task={check} />}
      <fieldset class="stack" disabled={isFixed}>
        <PolicyEditor
          {...{ policy, loaded }}
          checked={problem && check.value}
          forecasts={isFixed ? 'quick' : 'all'}
          advise={(advice) => adviceIn(props, advice)}
          onChange={(next) => onChange({ ...work, policy: next })}
        />
      </fieldset>
      {problem && <Onward to="#result">Next: the result</Onward>}
    </div>
  );
}
