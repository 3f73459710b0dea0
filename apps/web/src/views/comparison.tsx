import type { Problem } from '@smcut/io';
import type { ConstraintOptions } from '@smcut/jobs';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Outcome } from '../parts/outcome.js';
import { Picture } from '../parts/picture.js';
import { useTask } from '../use-task.js';

interface Props {
  readonly problem: Problem;
  readonly constraints: ConstraintOptions;
}

/** With more rotations, some objectives can take minutes, which would hold up all else. */
const MOST_ROTATIONS_UNASKED = 1000;

function Table({ problem, constraints }: Props): JSX.Element {
  const task = useTask(problem, (api) => api.compare(constraints), [constraints]);
  return (
    <Outcome task={task} doing="Comparing the objectives">
      {(table) => table && <Picture of={table} />}
    </Outcome>
  );
}

/** Every objective side by side. */
export function Comparison({ rotations, ...props }: Props & { readonly rotations: number }): JSX.Element {
  const [asked, setAsked] = useState(false);
  if (asked || rotations <= MOST_ROTATIONS_UNASKED) return <Table {...props} />;
  return (
    <section class="card" aria-label="Comparison">
      <div class="heading row">
        <h2>Comparison</h2>
        <button onClick={() => setAsked(true)}>Compare the objectives</button>
      </div>
      <p class="lead">This market has so many rotations that solving for every objective may take a while.</p>
    </section>
  );
}
