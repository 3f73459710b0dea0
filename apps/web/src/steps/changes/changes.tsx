import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { commandsOf } from '../../commands.js';
import { withName } from '../../names.js';
import { obstacleIn } from '../../obstacles.js';
import { Dialog } from '../../parts/dialog.js';
import { Names } from '../../parts/differences.js';
import { Outcome } from '../../parts/outcome.js';
import { Unavailable } from '../../parts/unavailable.js';
import { joined, type Round } from '../../work.js';
import { SeatsBack } from './news.js';
import { NextRound } from './next-round.js';
import { RoundResult, useRound } from '../round/round.js';
import type { StepProps } from '../step.js';

function accountOf({ declines, reinstate = [], capacities, files }: Round): string {
  return [
    declines.length > 0 && counted(declines.length, 'decline'),
    reinstate.length > 0 && `${counted(reinstate.length, 'decline')} taken back`,
    capacities.length > 0 && `new seats at ${counted(capacities.length, 'school')}`,
    ...files.map(({ name }) => `a newer ${name}`),
  ]
    .filter(Boolean)
    .join(', ');
}

/** @param offered Those whose seat the last round changed. */
function History({
  work,
  onChange,
  offered,
}: StepProps & { readonly offered: readonly string[] }): JSX.Element {
  const { rounds, next } = work;
  const [asking, setAsking] = useState(false);
  const takeBack = (): void => {
    setAsking(false);
    onChange({ ...work, rounds: rounds.slice(0, -1), next: joined(rounds[rounds.length - 1], next) });
  };
  return (
    <div class="heading row">
      <div>
        <h2 class="round">The offers of round {rounds.length + 1}</h2>
        {rounds.map((round, index) => (
          <p class="note">
            Round {index + 2}: {accountOf(round)}.
          </p>
        ))}
      </div>
      <button onClick={offered.length > 0 ? () => setAsking(true) : takeBack}>
        Take back round {rounds.length + 1}
      </button>
      {asking && (
        <Dialog title={`Take back round ${rounds.length + 1}?`} onClose={() => setAsking(false)}>
          <Names lead={`This withdraws ${counted(offered.length, 'offer')}`} names={offered} />
          <p>
            If they have been sent, make another round instead. A mistaken decline can be taken back there.
          </p>
          <div class="row">
            <button class="danger" onClick={takeBack}>
              Withdraw the offers
            </button>
          </div>
        </Dialog>
      )}
    </div>
  );
}

function Rounds(props: StepProps): JSX.Element {
  const { work } = props;
  const task = useRound(work, work.rounds.length > 0);
  const last = task.value;
  const labelOf = useMemo(() => {
    const names = new Map(last?.seats.map(({ student, name }) => [student, name]));
    return (id: string) => withName(id, names.get(id));
  }, [last]);
  return (
    <>
      {last && <NextRound {...props} last={last} labelOf={labelOf} />}
      {work.rounds.length > 0 && <History {...props} offered={last?.offered.map(labelOf) ?? []} />}
      <Outcome task={task} doing="Filling the seats">
        {(round) =>
          round.course.rounds.length > 0 && (
            <>
              <SeatsBack lead="Declines taken back" reinstated={round.reinstated} labelOf={labelOf} />
              {round.changed.length > 0 && (
                <div class="callout notes">
                  <Names
                    lead={`A newer file changed the choices or priority of ${counted(round.changed.length, 'earlier applicant')}`}
                    names={round.changed.map(labelOf)}
                  />
                </div>
              )}
              <RoundResult round={round} />
            </>
          )
        }
      </Outcome>
    </>
  );
}

export function ChangesStep(props: StepProps): JSX.Element {
  const { work, loaded } = props;
  // Rounds that were made must stay within reach, to be taken back.
  const obstacle = work.rounds.length === 0 && obstacleIn('fill', loaded.problem, work.policy);
  return (
    <div class="stack">
      <div class="intro">
        <h2>Changes</h2>
        {!obstacle && (
          <p class="lead">
            Once offers are out, gather what has changed and make the next round. Free seats go down the
            waiting lists, and no offer is withdrawn.
          </p>
        )}
      </div>
      {obstacle ? (
        <Unavailable what="Later rounds" obstacle={obstacle}>
          If something changes, open newer files under <a href="#data">Your data</a>. All seats are then given
          afresh, so anybody’s may change.
        </Unavailable>
      ) : (
        <Rounds {...props} />
      )}
      <section class="card" aria-label="The same on the command line">
        <h2>The same on the command line</h2>
        <p class="lead">
          Save the work, unpack the zip file, and run these lines in its folder. They write each round’s
          seats, so that anyone can check them.
        </p>
        <div class="commands">
          {commandsOf(work).map((line) => (
            <div>{line.split(/( )(?=--)/).map((part) => (part === ' ' ? part : <code>{part}</code>))}</div>
          ))}
        </div>
      </section>
    </div>
  );
}
