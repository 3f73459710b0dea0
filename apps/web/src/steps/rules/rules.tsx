import type { JSX } from 'preact';
import { Notes } from '../../parts/notes.js';
import { isLocked, Locked, Onward, type StepProps } from '../step.js';
import { Reserves, Supervisors } from './limits.js';
import { Lottery } from './lottery.js';
import { SiblingPriority, UsingTies } from './methods.js';
import { Priorities } from './priorities.js';

export function RulesStep(props: StepProps): JSX.Element {
  const { problem, notes } = props.loaded;
  return (
    <div class="stack">
      <div class="intro">
        <h2>Your rules</h2>
        <p class="lead">
          You can leave all of this as it is: each student then gets the best seat that the priorities and the
          lottery allow. The figures with + and − compare an option with your present lottery and reserves,
          without sibling priority or using the ties.
        </p>
      </div>
      <Locked {...props} />
      <Notes notes={notes} level="error">
        <a href="#data">See your data</a>
      </Notes>
      <fieldset class="stack" disabled={isLocked(props)}>
        {problem && <Priorities {...props} problem={problem} />}
        <Lottery {...props} />
        {problem &&
          [Reserves, Supervisors, SiblingPriority, UsingTies].map((Rule) => (
            <Rule {...props} problem={problem} />
          ))}
      </fieldset>
      {problem && <Onward to="#result">Next: the result</Onward>}
    </div>
  );
}
