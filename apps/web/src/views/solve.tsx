import { type ObjectiveName, objectiveNamed, objectivesFor, type SolveOptions } from '@smcut/jobs';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { LABELS } from '../controls.js';
import { Downloads } from '../parts/downloads.js';
import { Select } from '../parts/fields.js';
import { Outcome } from '../parts/outcome.js';
import { Picture } from '../parts/picture.js';
import { useTask } from '../use-task.js';
import { Comparison } from './comparison.js';
import { type Rule, Rules } from './rules.js';
import { Students } from './students.js';
import { freshResult, type ViewProps } from './view.js';

const MOST_OBJECTIVES = 3;
const LEVELS = [LABELS.objectives, 'Among those, minimise', 'And among those'];

interface ObjectivesProps extends Pick<ViewProps, 'problem'> {
  readonly chosen: readonly ObjectiveName[];
  readonly onChange: (chosen: readonly ObjectiveName[]) => void;
}

function Objectives({ problem, chosen, onChange }: ObjectivesProps): JSX.Element {
  const field = (value: ObjectiveName | undefined, level: number): JSX.Element => {
    const [earlier, later] = [chosen.slice(0, level), chosen.slice(level + 1)];
    const offered = objectivesFor(problem)
      .filter(({ name }) => !earlier.includes(name))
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

export function Solve({ problem, title }: ViewProps): JSX.Element {
  const [chosen, setChosen] = useState<readonly ObjectiveName[]>(['egalitarian']);
  const [rules, setRules] = useState<readonly Rule[]>([]);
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
        {({ result, pictures, options }) => (
          <>
            <Picture of={pictures} />
            {result.kind === 'solve' && (
              <>
                <Comparison problem={problem} constraints={constraints} rotations={result.room.rotations} />
                <Students problem={problem} options={options} result={result} />
              </>
            )}
          </>
        )}
      </Outcome>
    </div>
  );
}
