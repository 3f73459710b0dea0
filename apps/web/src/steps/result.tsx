import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { Outcome } from '../parts/outcome.js';
import type { Round } from '../work.js';
import { RoundResult, useRound } from './round/round.js';
import { Onward, type StepProps } from './step.js';

const FIRST: readonly Round[] = [];

/** What is worth a look in the earlier steps before offers go out. */
function Reminders({
  warnings,
  doubts,
  couldGain = 0,
}: {
  readonly warnings: number;
  readonly doubts: number;
  readonly couldGain?: number;
}): JSX.Element {
  return (
    <>
      {warnings > 0 && (
        <p class="callout warn">
          Before you send offers, check {counted(warnings, 'point')} under <a href="#data">Your data</a>.
        </p>
      )}
      {doubts > 0 && (
        <p class="callout warn">
          Before you send offers, check {counted(doubts, 'point')} under <a href="#rules">Your rules</a>.
        </p>
      )}
      {couldGain > 0 && (
        <p class="callout">
          Using the ties would give {counted(couldGain, 'student')} a better seat, and nobody a worse one. See
          what it gives up under <a href="#rules">Your rules</a>.
        </p>
      )}
    </>
  );
}

export function ResultStep({ work, loaded }: StepProps): JSX.Element {
  const warnings = loaded.notes.filter(({ level }) => level === 'warning').length;
  const task = useRound({ ...work, rounds: FIRST }, work.rounds.length > 0);
  return (
    <div class="stack">
      <div class="intro">
        <h2>The result</h2>
        <p class="lead">
          The first round of offers. “Explain” gives a student’s reason in words that you can send.{' '}
          {work.rounds.length > 0 && (
            <strong>
              Today’s seats are those of round {work.rounds.length + 1}, under <a href="#changes">Changes</a>.
            </strong>
          )}
        </p>
      </div>
      <Outcome task={task} doing="Giving out the seats">
        {(round) => (
          <>
            {work.rounds.length === 0 && (
              <Reminders warnings={warnings} doubts={round.doubts.length} couldGain={round.couldGain} />
            )}
            <RoundResult round={round} />
          </>
        )}
      </Outcome>
      {task.status === 'failed' && <Onward to="#rules">See your rules</Onward>}
      {task.status === 'done' && <Onward to="#changes">Next: declines and late applicants</Onward>}
    </div>
  );
}
