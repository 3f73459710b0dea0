import { canUseTies, type Policy } from '@smcut/jobs';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { LABELS } from '../../controls.js';
import { mechanismIn, MOST_PLACED, placesMost } from '../../policy.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';
import { Option } from './option.js';
import * as texts from './texts.js';

const TITLE = 'Using the ties';

/** Why they cannot be used. */
function obstacleIn({ policy, loaded: { problem } }: RuleProps): string | undefined {
  const { yields, label } = mechanismIn(policy);
  if (problem?.lists.supervisors) return 'It cannot be combined with supervisors.';
  if (problem && !canUseTies(problem)) return 'Your lists have no ties to use.';
  return yields.includes('ties') ? undefined : `It cannot be combined with ${label.toLowerCase()}.`;
}

export function UsingTies(props: RuleProps): JSX.Element {
  const { policy, set } = props;
  const group = useId();
  const [obstacle, isMost, improves] = [obstacleIn(props), placesMost(policy), policy.improve === true];
  if (obstacle && !isMost && !improves) return <RuleCard title={TITLE} lead={obstacle} />;
  const objectives = isMost ? undefined : policy.objectives;
  const uses: [label: string, texts.Account, isChosen: boolean, change: Policy][] = [
    ['The lottery alone', texts.LOTTERY_ALONE, !isMost && !improves, { improve: false, objectives }],
    [LABELS.improve, texts.IMPROVE, improves && !isMost, { improve: true, objectives }],
  ];
  // Other objectives are the office's own, and are not to be written over.
  if (!objectives)
    uses.push([
      `Place the most${isMost && improves ? ', and then improve' : ''}`,
      texts.MOST_PLACED,
      isMost,
      { improve: false, objectives: MOST_PLACED },
    ]);
  return (
    <RuleCard
      title={TITLE}
      lead="A lottery can waste seats, and ties leave room to do better. Nobody is ever passed over for a student of lower priority."
    >
      <div class="options" role="radiogroup" aria-label="Use of the ties">
        {uses.map(([label, account, checked, change], index) => (
          <Option {...{ group, label, account, checked }} onChange={() => set(change)}>
            {index > 0 && <Forecast {...props} trial={{ change }} />}
          </Option>
        ))}
      </div>
    </RuleCard>
  );
}
