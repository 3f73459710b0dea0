import { explorablesFor } from '@smcut/jobs';
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { LABELS } from '../controls.js';
import { DownloadButton } from '../parts/downloads.js';
import { Select } from '../parts/fields.js';
import { Outcome } from '../parts/outcome.js';
import { Picture } from '../parts/picture.js';
import { useTask } from '../use-task.js';
import type { Survey } from '../worker/explorer.js';
import { LastStep, Readings, Seats } from './readings.js';
import { useSetting } from './remembered.js';
import type { ViewProps } from './view.js';
import { NextSteps, Walkable } from './walk.js';

/** Where the user has gone since this survey was made. */
interface Position {
  readonly survey?: Survey;
  readonly eliminated: readonly number[];
  readonly before?: readonly number[];
}

const FIRST_GOAL: string = 'egalitarian';
const NONE: readonly number[] = [];

function Verdict({ problem, survey }: Pick<ViewProps, 'problem'> & { readonly survey: Survey }): JSX.Element {
  const { goal, representable, verdict, reasons, proof } = survey;
  return (
    <section class="card" aria-label="Representability">
      <div class="heading row">
        <h2>Can a minimum cut solve it?</h2>
        <span class={`badge ${representable ? 'good' : representable === null ? 'warn' : 'bad'}`}>
          {verdict}
        </span>
      </div>
      <p class="lead">The verdict is for this market. The paper’s Figure 5 has objectives of every kind.</p>
      <Picture of={reasons} />
      {proof && (
        <>
          <Picture of={proof} />
          <div class="row">
            <DownloadButton problem={problem} name="certificate.xlsx" write={(api) => api.certificate(goal)}>
              Download the certificate
            </DownloadButton>
          </div>
        </>
      )}
    </section>
  );
}

function DigraphCard({ children }: { readonly children: ComponentChildren }): JSX.Element {
  return (
    <section class="card" aria-label="Cut digraph">
      <h2>Cut digraph</h2>
      <p class="lead">
        Each finite cut between s and t is a stable matching, and its capacity is that matching’s cost plus a
        constant.
      </p>
      {typeof children === 'string' ? <p class="placeholder">{children}</p> : children}
    </section>
  );
}

export function Explore({ problem }: ViewProps): JSX.Element {
  const [wanted, setGoal] = useSetting('explored', FIRST_GOAL);
  const goals = explorablesFor(problem);
  const goal = goals.some(({ name }) => name === wanted) ? wanted : FIRST_GOAL;
  const [position, setPosition] = useState<Position>({ eliminated: NONE });
  const surveying = useTask(problem, (api) => api.survey(goal), [goal]);
  // All else follows the survey that is on show, and each survey starts at its optimum.
  const survey = surveying.value;
  const { eliminated, before }: Position =
    position.survey === survey ? position : { eliminated: survey?.optimum ?? NONE };
  const visiting = useTask(problem, async (api) => survey && api.visit(survey.goal, eliminated, before), [
    survey,
    eliminated,
  ]);
  const visit = visiting.value;
  const onChange = (next: readonly number[]): void =>
    setPosition({ survey, eliminated: next, before: eliminated });
  const places = [
    ['Student-optimal', NONE],
    ['The optimum', survey?.optimum],
    ['School-optimal', survey?.requires.map((_, index) => index + 1)],
  ] as const;
  return (
    <div class="view">
      <aside class="card" aria-label="Settings">
        <h2>Objective</h2>
        <Select
          label={LABELS.minimise}
          hint={<span class="sentence">{goals.find(({ name }) => name === goal)?.about}.</span>}
          choices={goals.map(({ name, label }) => [name, label])}
          value={goal}
          onChange={setGoal}
        />
        <h2>Go to</h2>
        <div class="plain-list">
          {places.map(([label, rotations]) => (
            <button
              disabled={!survey}
              aria-pressed={rotations?.join() === eliminated.join()}
              onClick={() => onChange(rotations ?? NONE)}
            >
              {label}
            </button>
          ))}
        </div>
        {survey && <NextSteps {...{ survey, eliminated, onChange }} />}
        {visit?.step.length ? (
          <LastStep step={visit.step} />
        ) : (
          <p class="note">
            Every stable matching is the student-optimal one with a set of rotations eliminated. Finding the
            cheapest set is a minimum cut whenever the objective is representable. Forced and forbidden pairs
            play no part here.
          </p>
        )}
      </aside>
      <Outcome task={surveying} doing="Exploring">
        {(survey) => (
          <div class="stack" aria-busy={visiting.status === 'running'}>
            <Readings survey={survey} visit={visit} />
            <Walkable drawing={survey.drawings} {...{ survey, eliminated, onChange }} />
            {visiting.error && (
              <p class="callout bad" role="alert">
                {visiting.error}
              </p>
            )}
            {visit && (
              <DigraphCard>
                {typeof visit.digraph === 'string' ? (
                  visit.digraph
                ) : (
                  <Walkable drawing={visit.digraph} {...{ survey, eliminated, onChange }} />
                )}
              </DigraphCard>
            )}
            <Verdict problem={problem} survey={survey} />
            {visit && <Seats visit={visit} />}
          </div>
        )}
      </Outcome>
    </div>
  );
}
