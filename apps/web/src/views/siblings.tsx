import {
  hasActivities,
  type ObjectiveName,
  objectiveNamed,
  objectivesFor,
  type SiblingsResult,
} from '@smcut/jobs';
import type { JSX } from 'preact';
import { Downloads } from '../parts/downloads.js';
import { type Choices, Select } from '../parts/fields.js';
import { Outcome } from '../parts/outcome.js';
import { Picture } from '../parts/picture.js';
import { useTask } from '../use-task.js';
import { useSetting } from './remembered.js';
import { freshResult, type ViewProps } from './view.js';

type Shared = SiblingsResult['by'];

const SHARED: Choices<Shared> = [
  ['school', 'At one school'],
  ['activity', 'In one activity'],
];

function Families({ problem, title }: ViewProps): JSX.Element {
  const [shared, setBy] = useSetting<Shared>('shared', 'school');
  const [wanted, setNext] = useSetting<ObjectiveName | undefined>('after siblings', undefined);
  const followers = objectivesFor(problem).filter(({ hard }) => !hard);
  const grouped = hasActivities(problem);
  const by = grouped ? shared : 'school';
  const next = followers.find(({ name }) => name === wanted)?.name;
  const task = useTask(problem, (api) => api.siblings({ by, objectives: next ? [next] : [] }), [by, next]);
  return (
    <div class="view">
      <aside class="card" aria-label="Settings">
        <h2>Families</h2>
        <Select
          label="Keep siblings"
          hint={
            grouped
              ? 'An activity is a group of schools, such as one sport’s classes or one campus’s grades.'
              : 'These schools are not grouped by campus or activity.'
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
        The example district has some, and so have the paper’s Figures 2, 5 and 6. Choose one under “Market”.
      </p>
    </section>
  );
}
