import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { obstacleToTheory } from '../obstacles.js';
import { Kept } from '../parts/kept.js';
import { MarketBar, titleOf } from '../parts/market-bar.js';
import { Outcome } from '../parts/outcome.js';
import { Unavailable } from '../parts/unavailable.js';
import type { Sample } from '../sample.js';
import { useTask } from '../use-task.js';
import type { Course } from '../work.js';
import { Explore } from './explore.js';
import { Remembered } from './remembered.js';
import { Siblings } from './siblings.js';
import { Solve } from './solve.js';
import { TwoStages } from './two-stages.js';
import type { ViewProps } from './view.js';

export const VIEWS = [
  { hash: '#solve', label: 'Solve', View: Solve },
  { hash: '#explore', label: 'Explore', View: Explore },
  { hash: '#siblings', label: 'Siblings', View: Siblings },
  { hash: '#two-stages', label: 'Two stages', View: TwoStages },
];

function Views({ current, ...props }: ViewProps & { readonly current: string }): JSX.Element {
  return (
    <>
      {VIEWS.map(({ hash, View }) => (
        <Kept key={hash} shown={hash === current}>
          <View {...props} />
        </Kept>
      ))}
    </>
  );
}

interface TheoryProps {
  readonly current: string;
  /** Without one, the views are of the user's own files. */
  readonly sample?: Sample;
  readonly own?: Course;
  readonly ownTitle: string;
  readonly onChange: (sample?: Sample) => void;
}

export function Theory({ current, sample, own, ownTitle, onChange }: TheoryProps): JSX.Element {
  const loading = useTask(
    undefined,
    async (api) => (sample ? api.loadSample(sample) : own && api.problemUnder(own.data, own.policy)),
    sample ? [sample, undefined] : [own?.data, own?.policy],
  );
  const problem = loading.status === 'done' ? loading.value : undefined;
  const obstacle = problem && obstacleToTheory(problem);
  const settings = useRef(new Map<string | undefined, Map<string, unknown>>()).current;
  const remembered = settings.get(sample?.name) ?? new Map<string, unknown>();
  settings.set(sample?.name, remembered);
  return (
    <Remembered.Provider value={remembered}>
      <MarketBar sample={sample} problem={problem} onChange={onChange} />
      <Outcome task={loading} doing="Making the market" />
      {obstacle && (
        <Unavailable what="The theory’s views" obstacle={obstacle}>
          Your seats are under <a href="#result">The result</a>. To try the views, choose an example under
          “Market”.
        </Unavailable>
      )}
      {problem && !obstacle && (
        <Views
          key={remembered}
          current={current}
          problem={problem}
          title={sample ? titleOf(sample) : ownTitle}
          isOwn={!sample}
        />
      )}
    </Remembered.Provider>
  );
}
