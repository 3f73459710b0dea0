import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { Kept } from '../../parts/kept.js';
import { Shown } from '../../use-task.js';
import type { StepProps } from '../step.js';
import { Chances } from './chances.js';
import { ExtraOffers, MoreSeats } from './seats.js';
import { TwoPolicies } from './two-policies.js';

const QUESTIONS = [
  ['Two policies', TwoPolicies],
  ['Chances', Chances],
  ['More seats', MoreSeats],
  ['Extra offers', ExtraOffers],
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
      {QUESTIONS.map(([label, Question]) => (
        <Kept key={label} shown={isShown && label === current}>
          <Question {...props} />
        </Kept>
      ))}
    </div>
  );
}
