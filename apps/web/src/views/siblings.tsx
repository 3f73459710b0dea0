import {
  hasActivities,
  type ObjectiveName,
  objectiveNamed,
  objectivesFor,
  type SiblingsResult,
} from '@smcut/jobs';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Downloads } from '../parts/downloads.js';
import { type Choices, Select } from '../parts/fields.js';
import { Outcome } from '../parts/outcome.js';
import { Picture } from '../parts/picture.js';
import { useTask } from '../use-task.js';
import { freshResult, type ViewProps } from './view.js';

type Shared = SiblingsResult['by'];

const SHARED: Choices<Shared> = [
  ['school', 'At one school'],
  ['activity', 'In one activity'],
];

function Families({ problem, title }: ViewProps): JSX.Element {
  const [by, setBy] = useState<Shared>('school');
  const [next, setNext] = useState<ObjectiveName>();
  const task = useTask(problem, (api) => api.siblings({ by, objectives: next ? [next] : [] }), [by, next]);
  const followers = objectivesFor(problem).filter(({ hard }) => !hard);
  const grouped = hasActivities(problem);
  return (
    <div class="view">
      <aside class="card" aria-label="Settings">
        <h2>Families</h2>
        <Select
          label="Keep siblings"
          hint={
            grouped
              ? 'An activity is a group of schools, such as one sport’s classes or one campus’s grades.'
              : 'To group schools by campus or activity, give the schools table an activity column.'
          }
          choices={grouped ? SHARED : SHARED.slice(0, 1)}
          value={by}
          onChange={setBy}
        />
        <Select
          label="Among the best, minimise"
          choices={[
            [undefined, 'Nothing more'],
            ...followers.map(({ name, label }) => [name, label] as const),
          ]}
          hint={next && <span class="sentence">{objectiveNamed(next).about}.</span>}
          value={next}
          onChange={setNext}
        />
        <Downloads problem={problem} title={title} result={freshResult(task)} />
      </aside>
      <Outcome task={task} doing="Uniting families">
        {({ pictures }) => <Picture of={pictures} />}
      </Outcome>
    </div>
  );
}

export function Siblings(props: ViewProps): JSX.Element {
  if (props.problem.siblings.length > 0) return <Families {...props} />;
  return (
    <section class="card" aria-label="Families">
      <h2>This market has no siblings</h2>
      <p class="lead">
        Add a table named <code>siblings.csv</code> to your files, with one family a row. Or try the example
        district, or the paper’s Figures 2, 5 and 6.
      </p>
    </section>
  );
}
