import { type ObjectiveName, objectiveNamed, objectivesFor, type SolveOptions } from '@smcut/jobs';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { LABELS } from '../controls.js';
import { Downloads } from '../parts/downloads.js';
import { Select } from '../parts/fields.js';
import { Outcome } from '../parts/outcome.js';
import { Picture } from '../parts/picture.js';
import { Students } from '../parts/students.js';
import { useTask } from '../use-task.js';
import { Comparison } from './comparison.js';
import { useSetting } from './remembered.js';
import { type Rule, Rules } from './rules.js';
import { freshResult, type ViewProps } from './view.js';

const MOST_OBJECTIVES = 3;
const LEVELS = [LABELS.minimise, 'Among those, minimise', 'And among those'];

interface ObjectivesProps extends Pick<ViewProps, 'problem'> {
  readonly chosen: readonly ObjectiveName[];
  readonly onChange: (chosen: readonly ObjectiveName[]) => void;
}

function Objectives({ problem, chosen, onChange }: ObjectivesProps): JSX.Element {
  const field = (value: ObjectiveName | undefined, level: number): JSX.Element => {
    const [earlier, later] = [chosen.slice(0, level), chosen.slice(level + 1)];
    const offered = objectivesFor(problem)
      .filter(({ name, usesTies }) => !earlier.includes(name) && (level === 0 || !usesTies))
      .map(({ name, label }) => [name, label] as const);
    return (
      <Select
        label={LEVELS[level]}
        hint={value && <span class="sentence">{objectiveNamed(value).about}.</span>}
        choices={level === 0 ? offered : [[undefined, 'Nothing more'], ...offered]}
        value={value}
        onChange={(name) =>
          onChange([...earlier, ...(name ? [name] : []), ...later.filter((other) => other !== name)])
        }
      />
    );
  };
  return <>{[...chosen, undefined].slice(0, MOST_OBJECTIVES).map(field)}</>;
}

function Explanation({
  problem,
  options,
  student,
}: Pick<ViewProps, 'problem'> & { readonly options: SolveOptions; readonly student: string }): JSX.Element {
  const task = useTask(problem, (api) => api.explain({ ...options, student }), [options, student]);
  return (
    <Outcome task={task} doing="Explaining">
      {({ headline, reasons }) => (
        <>
          <h3>{headline}</h3>
          <Picture of={reasons} />
        </>
      )}
    </Outcome>
  );
}

export function Solve({ problem, title, isOwn }: ViewProps): JSX.Element {
  // Real data start as the command does. An example starts where there is something to see.
  const first = isOwn ? 'student-optimal' : 'egalitarian';
  const [wanted, setChosen] = useSetting<readonly ObjectiveName[]>('objectives', [first]);
  const chosen = useMemo((): readonly ObjectiveName[] => {
    const offered = wanted.filter((each) => objectivesFor(problem).some(({ name }) => name === each));
    return offered.length > 0 ? offered : [first];
  }, [wanted]);
  const [rules, setRules] = useSetting<readonly Rule[]>('pairs', []);
  const constraints = useMemo(
    () => ({
      forced: rules.filter(({ forced }) => forced),
      forbidden: rules.filter(({ forced }) => !forced),
    }),
    [rules],
  );
  const options = useMemo(
    (): SolveOptions => ({ objectives: chosen, ...constraints }),
    [chosen, constraints],
  );
  const task = useTask(problem, async (api) => ({ ...(await api.solve(options)), options }), [options]);
  return (
    <div class="view">
      <aside class="card" aria-label="Settings">
        <h2>Objective</h2>
        <Objectives problem={problem} chosen={chosen} onChange={setChosen} />
        {chosen[0] !== 'student-optimal' && (
          <p class="note">
            Away from the student-optimal matching, a student may gain by misreporting their list.
          </p>
        )}
        <Rules problem={problem} rules={rules} onChange={setRules} />
        <Downloads problem={problem} title={title} result={freshResult(task)} />
      </aside>
      <Outcome task={task} doing="Solving">
        {({ result, pictures, seats, options }) => (
          <>
            <Picture of={pictures} />
            {result.kind === 'solve' && (
              <>
                <Comparison problem={problem} constraints={constraints} rotations={result.room.rotations} />
                <Students seats={seats}>
                  {(student) => <Explanation {...{ problem, options, student }} />}
                </Students>
              </>
            )}
          </>
        )}
      </Outcome>
    </div>
  );
}
