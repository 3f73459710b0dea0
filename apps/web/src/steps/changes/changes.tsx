import { counted } from '@smcut/report';
import type { JSX } from 'preact';
import { commandsOf } from '../../commands.js';
import { Outcome } from '../../parts/outcome.js';
import { joined, type Round } from '../../work.js';
import { NextRound } from './next-round.js';
import { RoundResult, useRound } from '../round/round.js';
import type { StepProps } from '../step.js';

function accountOf({ declines, capacities, files }: Round): string {
  return [
    declines.length > 0 && counted(declines.length, 'decline'),
    capacities.length > 0 && `new seats at ${counted(capacities.length, 'school')}`,
    ...files.map(({ name }) => `a newer ${name}`),
  ]
    .filter(Boolean)
    .join(', ');
}

function History({ work, onChange }: StepProps): JSX.Element {
  const { rounds, next } = work;
  const takeBack = (): void =>
    onChange({ ...work, rounds: rounds.slice(0, -1), next: joined(rounds[rounds.length - 1], next) });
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
      <button onClick={takeBack}>Take back round {rounds.length + 1}</button>
    </div>
  );
}

export function ChangesStep(props: StepProps): JSX.Element {
  const { work } = props;
  const task = useRound(work, work.rounds.length > 0);
  return (
    <div class="stack">
      <div class="intro">
        <h2>Changes</h2>
        <p class="lead">
          Once offers are out, gather what has changed and make the next round. Free seats go down the waiting
          lists, and no offer is withdrawn.
        </p>
      </div>
      {task.value && <NextRound {...props} last={task.value} />}
      {work.rounds.length > 0 && <History {...props} />}
      <Outcome task={task} doing="Filling the seats">
        {(round) => round.course.rounds.length > 0 && <RoundResult round={round} />}
      </Outcome>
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
