import type { JSX } from 'preact';
import { Outcome } from '../parts/outcome.js';
import type { Round } from '../work.js';
import { RoundResult, useRound } from './round.js';
import { Onward, type StepProps } from './step.js';

const FIRST: readonly Round[] = [];

export function ResultStep({ work }: StepProps): JSX.Element {
  const task = useRound({ ...work, rounds: FIRST });
  return (
    <div class="stack">
      <div class="intro">
        <h2>The result</h2>
        <p class="lead">
          The first round of offers. Explain gives a student’s reason in words that you can send.{' '}
          {work.rounds.length > 0 && (
            <strong>
              Today’s seats are those of round {work.rounds.length + 1}, under <a href="#changes">Changes</a>.
            </strong>
          )}
        </p>
      </div>
      <Outcome task={task} doing="Giving out the seats">
        {(round) => <RoundResult round={round} />}
      </Outcome>
      {task.status === 'done' && <Onward to="#changes">Next: declines and late applicants</Onward>}
    </div>
  );
}
