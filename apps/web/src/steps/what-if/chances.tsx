import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { LABELS } from '../../controls.js';
import { labeller } from '../../names.js';
import { Select } from '../../parts/fields.js';
import { NameField } from '../../parts/name-field.js';
import type { StepProps } from '../step.js';
import { Figure, figureIn } from './figures.js';
import { QuestionForm } from './question.js';

export function Chances({ work, loaded: { problem } }: StepProps): JSX.Element {
  const { studentIds = [], schoolIds = [] } = problem?.lists ?? {};
  const labelOf = useMemo(() => problem && labeller(problem), [problem]);
  const [chosen, setList] = useState<readonly string[]>([]);
  const list = chosen.filter((school) => schoolIds.includes(school));
  const choice = (school: string | undefined, place: number): JSX.Element => (
    <Select
      label={`Choice ${place + 1}`}
      choices={[
        [undefined, 'None'],
        ...schoolIds.filter((id) => id === school || !list.includes(id)).map((id) => [id, id] as const),
      ]}
      value={school}
      onChange={(id) => setList(id === undefined ? list.toSpliced(place, 1) : list.toSpliced(place, 1, id))}
    />
  );
  return (
    <QuestionForm
      work={work}
      title="What are the chances?"
      lead="Your policy is run on many fresh lotteries. The downloads have each student’s chance at each school."
      ask={(fields) => ({
        kind: 'chances',
        draws: figureIn(fields, 'draws'),
        student: String(fields.get('student')).trim() || undefined,
        list: list.length > 0 ? list : undefined,
      })}
    >
      <div class="fields">
        <Figure label={LABELS.draws} name="draws" start={1000} min={1} max={1_000_000} />
        <NameField label="Student" name="student" ids={studentIds} labelOf={labelOf} ifEmpty="Everyone" />
      </div>
      <details>
        <summary>Another list that this student is thinking of</summary>
        <div class="fields">{[...list, undefined].map(choice)}</div>
      </details>
    </QuestionForm>
  );
}
