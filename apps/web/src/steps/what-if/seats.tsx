/** The questions about numbers of seats and offers. */
import type { ExpandOptions } from '@smcut/jobs';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { LABELS } from '../../controls.js';
import { Select } from '../../parts/fields.js';
import type { StepProps } from '../step.js';
import { BySchool, Figure, figureIn, figuresBySchool } from './figures.js';
import { QuestionForm } from './question.js';

const MOST_SEATS = 100_000;

export function MoreSeats({ work, loaded }: StepProps): JSX.Element {
  const schools = loaded.problem?.lists.schoolIds ?? [];
  const [goal, setGoal] = useState<ExpandOptions['goal']>('student-optimal');
  return (
    <QuestionForm
      work={work}
      title="Where would more seats help most?"
      lead="One new seat can start a chain of moves, so the longest waiting list is not always the best place. The search takes up to 30 seconds, and says if its plan is not proved best."
      ask={(fields) => ({
        kind: 'expand',
        goal,
        extra: Number(fields.get('extra')),
        maxPerSchool: figureIn(fields, 'most'),
        limits: figuresBySchool(fields, schools).map(([school, seats]) => ({ school, seats })),
      })}
    >
      <div class="fields">
        <Figure label={LABELS.extra} name="extra" start={5} min={1} max={MOST_SEATS} />
        <Select
          label="Aim"
          choices={[
            ['student-optimal', 'Better choices'],
            ['most-placed', 'More students placed'],
          ]}
          value={goal}
          onChange={setGoal}
        />
        <Figure label="Most at one school" name="most" placeholder="No limit" min={0} max={MOST_SEATS} />
      </div>
      <BySchool title="The most that single schools can add" schools={schools} min={0} max={MOST_SEATS} />
    </QuestionForm>
  );
}

const PERCENT = { min: 0, max: 99, step: 'any' } as const;

export function ExtraOffers({ work, loaded }: StepProps): JSX.Element {
  const schools = loaded.problem?.lists.schoolIds ?? [];
  return (
    <QuestionForm
      work={work}
      title="How many offers can each school make?"
      lead="Some families will decline. Offering more than the seats spares later moves, at the risk that too many accept."
      ask={(fields) => ({
        kind: 'overbook',
        risk: Number(fields.get('risk')) / 100,
        declineRate: Number(fields.get('rate')) / 100,
        declineRates: figuresBySchool(fields, schools).map(([school, rate]) => ({
          school,
          rate: rate / 100,
        })),
      })}
    >
      <div class="fields">
        <Figure
          {...PERCENT}
          label={LABELS.declineRate}
          name="rate"
          start={25}
          hint="A column “decline rate” of the schools goes before this."
        />
        <Figure
          {...PERCENT}
          label={LABELS.risk}
          name="risk"
          start={5}
          hint="For each school, the chance that more accept than it has seats."
        />
      </div>
      <BySchool {...PERCENT} title="Offers declined at single schools, %" schools={schools} />
    </QuestionForm>
  );
}
