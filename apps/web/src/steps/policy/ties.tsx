import { canUseTies, type Policy } from '@smcut/jobs';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { LABELS } from '../../controls.js';
import { mechanismIn, placesMost, untiedAims } from '../../policy.js';
import { RuleCard, type RuleProps } from './card.js';
import { Forecast } from './forecast.js';
import { Option } from './option.js';
import * as texts from './texts.js';

const TITLE = 'Using the ties';

/** Why there is nothing to choose. */
function obstacleIn({ policy, loaded: { problem, usual } }: RuleProps): string | undefined {
  const { yields, label, searches } = mechanismIn(policy, usual);
  if (problem && !canUseTies(problem)) return 'Your lists have no ties to use.';
  if (searches) return 'The search for the best allocation uses them already.';
  return yields.includes('ties') ? undefined : `It cannot be combined with ${label.toLowerCase()}.`;
}

export function UsingTies(props: RuleProps): JSX.Element {
  const { policy, set } = props;
  const group = useId();
  const { improve = false, searchTies = false } = policy;
  const obstacle = obstacleIn(props);
  if (obstacle && !improve && !searchTies) return <RuleCard title={TITLE} lead={obstacle} />;
  const isMost = placesMost(policy) && !searchTies;
  // The office's own aims are not to be written over.
  const own = untiedAims(policy);
  const none: Policy = { improve: false, searchTies: false, objectives: own };
  const andThen = (isChosen: boolean): string => (isChosen && improve ? ', and then improve' : '');
  const uses: [label: string, texts.Account, isChosen: boolean, change: Policy][] = [
    ['The lottery alone', texts.LOTTERY_ALONE, !isMost && !improve && !searchTies, none],
    [LABELS.improve, texts.IMPROVE, improve && !isMost && !searchTies, { ...none, improve: true }],
    [
      `Place the most${andThen(isMost)}`,
      texts.MOST_PLACED,
      isMost,
      { ...none, objectives: ['most-placed', ...(own ?? (['student-optimal'] as const))] },
    ],
    [
      `${LABELS.searchTies}${andThen(searchTies)}`,
      texts.SEARCH_TIES,
      searchTies,
      { ...none, searchTies: true, objectives: own && ['most-placed', ...own] },
    ],
  ];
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
