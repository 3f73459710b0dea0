import type { JSX } from 'preact';
import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import iconUrl from './icon.svg';
import { useDrop } from './parts/drop.js';
import { Files } from './parts/files.js';
import { MarketBar, titleOf } from './parts/market-bar.js';
import { Outcome } from './parts/outcome.js';
import { opened, type Source } from './source.js';
import { Shown, useTask } from './use-task.js';
import { Explore } from './views/explore.js';
import { Siblings } from './views/siblings.js';
import { Solve } from './views/solve.js';
import { TwoStages } from './views/two-stages.js';
import type { ViewProps } from './views/view.js';

const VIEWS = [
  { hash: '#solve', label: 'Solve', View: Solve },
  { hash: '#explore', label: 'Explore', View: Explore },
  { hash: '#siblings', label: 'Siblings', View: Siblings },
  { hash: '#two-stages', label: 'Two stages', View: TwoStages },
];

function useHash(): string {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return VIEWS.some((view) => view.hash === hash) ? hash : VIEWS[0].hash;
}

/** A view starts when it is first shown, and then keeps its settings while others are. */
function Views({ current, ...props }: ViewProps & { readonly current: string }): JSX.Element {
  const seen = useRef(new Set<string>()).current.add(current);
  return (
    <>
      {VIEWS.map(
        ({ hash, View }) =>
          seen.has(hash) && (
            <div key={hash} hidden={hash !== current}>
              <Shown.Provider value={hash === current}>
                <View {...props} />
              </Shown.Provider>
            </div>
          ),
      )}
    </>
  );
}

export function App(): JSX.Element {
  const [source, setSource] = useState<Source>({ kind: 'example', name: 'district' });
  const loading = useTask(undefined, (api) => api.load(source), [source]);
  const { problem, notes = [] } = (loading.status === 'done' && loading.value) || {};
  const open = useCallback((files: File[]) => setSource((old) => opened(old, files)), []);
  const dragging = useDrop(open);
  const current = useHash();
  return (
    <>
      <header>
        <div class="frame">
          <div class="masthead row">
            <img src={iconUrl} width={30} height={30} alt="" />
            <h1>smcut</h1>
            <p class="tagline">The best stable matching, by minimum cut</p>
            <p class="privacy">Children’s data never leave this browser</p>
          </div>
          <MarketBar source={source} problem={problem} onChange={setSource} onFiles={open} />
          <nav aria-label="Views">
            {VIEWS.map(({ hash, label }) => (
              <a href={hash} aria-current={hash === current ? 'page' : undefined}>
                {label}
              </a>
            ))}
          </nav>
        </div>
      </header>
      <main class="frame stack">
        {source.kind === 'files' && <Files source={source} notes={notes} onChange={setSource} />}
        <Outcome task={loading} doing="Reading the market" />
        {problem && <Views current={current} problem={problem} title={titleOf(source)} />}
      </main>
      {dragging && <div class="dropping">Drop files or a folder to open them</div>}
    </>
  );
}
