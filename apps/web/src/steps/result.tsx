import type { Standing } from '@smcut/jobs';
import { counted, figure } from '@smcut/report';
import type { JSX } from 'preact';
import { LABELS } from '../controls.js';
import { obstacleIn } from '../obstacles.js';
import { Outcome } from '../parts/outcome.js';
import type { Round } from '../work.js';
import type { RoundView } from '../worker/view.js';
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

const gainsOf = ({ matched, rankCounts, meanRank }: Standing): string =>
  `${figure(matched)} placed, ${counted(rankCounts[0] ?? 0, 'first choice')} and a mean rank of ${meanRank.toFixed(2)}`;

/** Most who give no rankings want the best allocation, and not a lottery. */
function BestAllocation({
  now,
  best,
  onChoose,
}: NonNullable<RoundView['couldBe']> & { readonly onChoose: () => void }): JSX.Element {
  return (
    <section class="callout stack" aria-label="Best allocation">
      <p>
        <strong>Nobody ranks the students, so a lottery decided.</strong>{' '}
        {best
          ? `The best allocation gives ${gainsOf(best)}, against ${gainsOf(now)} here.`
          : 'The best allocation may place more, and at better choices.'}{' '}
        Some would get a lower choice than now. It is “{LABELS.searchTies}” under{' '}
        <a href="#rules">Your rules</a>.
      </p>
      <div class="row">
        <button onClick={onChoose}>Use the best allocation</button>
      </div>
    </section>
  );
}

export function ResultStep({ work, loaded, onChange }: StepProps): JSX.Element {
  const allows = (name: string): boolean => !obstacleIn(name, loaded.problem, work.policy);
  const chooseBest = (): void => onChange({ ...work, policy: { ...work.policy, searchTies: true } });
  const warnings = loaded.notes.filter(({ level }) => level === 'warning').length;
  const task = useRound({ ...work, rounds: FIRST }, work.rounds.length > 0);
  return (
    <div class="stack">
      <div class="intro">
        <h2>The result</h2>
        <p class="lead">
          {allows('fill') ? 'The first round of offers.' : 'The seats that your data and rules give.'}{' '}
          {allows('explain') && '“Explain” gives a student’s reason in words that you can send. '}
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
              <>
                {round.couldBe && <BestAllocation {...round.couldBe} onChoose={chooseBest} />}
                <Reminders
                  warnings={warnings}
                  doubts={round.doubts.length}
                  couldGain={round.couldBe ? 0 : round.couldGain}
                />
              </>
            )}
            <RoundResult round={round} />
          </>
        )}
      </Outcome>
      {task.status === 'failed' && <Onward to="#rules">See your rules</Onward>}
      {task.status === 'done' && allows('fill') && (
        <Onward to="#changes">Next: declines and late applicants</Onward>
      )}
    </div>
  );
}
