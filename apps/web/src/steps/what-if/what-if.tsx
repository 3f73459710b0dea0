import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { obstacleIn } from '../../obstacles.js';
import { Kept } from '../../parts/kept.js';
import { Unavailable } from '../../parts/unavailable.js';
import { Shown } from '../../use-task.js';
import type { StepProps } from '../step.js';
import { Chances } from './chances.js';
import { ExtraOffers, MoreSeats } from './seats.js';
import { TwoPolicies } from './two-policies.js';

const QUESTIONS = [
  ['Two policies', TwoPolicies, 'diff'],
  ['Chances', Chances, 'chances'],
  ['More seats', MoreSeats, 'expand'],
  ['Extra offers', ExtraOffers, 'overbook'],
] as const;

export function WhatIfStep(props: StepProps): JSX.Element {
  const [current, setCurrent] = useState<string>(QUESTIONS[0][0]);
  const isShown = useContext(Shown);
  return (
    <div class="stack">
      <div class="intro">
        <h2>What if</h2>
        <p class="lead">
          Questions about the first round, under your rules. Asking changes no seat, and long work goes on
          while you use the other steps.
        </p>
      </div>
      <div class="row" role="group" aria-label="Question">
        {QUESTIONS.map(([label]) => (
          <button aria-pressed={label === current} onClick={() => setCurrent(label)}>
            {label}
          </button>
        ))}
      </div>
      {QUESTIONS.map(([label, Question, command]) => {
        const obstacle = obstacleIn(command, props.loaded.problem, props.work.policy);
        return (
          <Kept key={label} shown={isShown && label === current}>
            {obstacle ? <Unavailable what={`“${label}”`} obstacle={obstacle} /> : <Question {...props} />}
          </Kept>
        );
      })}
    </div>
  );
}
