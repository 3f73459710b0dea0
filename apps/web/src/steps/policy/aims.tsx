/** The objectives, and the limit on a student's choice. */
import { type MechanismFacts, type ObjectiveName, objectiveNamed, objectivesFor } from '@smcut/jobs';
import type { JSX } from 'preact';
import { LABELS, valueName } from '../../controls.js';
import { type Choices, Select } from '../../parts/fields.js';
import { mechanismIn } from '../../policy.js';
import { RuleCard, type RuleProps } from './card.js';

const LEVELS = ['First aim', 'Second aim', 'Third aim'];
const MOST_CHOICES = 30;

/** Unless all is one search, placing the most must come first. */
function offeredAt(level: number, mechanism: MechanismFacts, { policy, loaded }: RuleProps): ObjectiveName[] {
  const { pursues, yields, searches = policy.searchTies } = mechanism;
  if (pursues) return pursues.filter((name) => name !== 'student-optimal') as ObjectiveName[];
  if (!loaded.problem || !(searches || yields.includes('lattice'))) return [];
  return objectivesFor(loaded.problem)
    .filter(({ usesTies }) => !usesTies || searches || (level === 0 && yields.includes('ties')))
    .map(({ name }) => name)
    .concat(searches ? 'most-placed' : []);
}

function usualAim({ pursues, searches }: MechanismFacts, searchTies = false): string {
  if (pursues) return 'Any stable result';
  return searches || searchTies ? 'Most placed, then best choices' : 'As usual: best for every student';
}

function limitsOn({ policy: { maxRank }, loaded: { problem } }: RuleProps): Choices<number | undefined> {
  const start = problem?.lists.preferences.start ?? new Int32Array();
  const longest = start.reduce((most, end, index) => Math.max(most, end - start[Math.max(0, index - 1)]), 0);
  const ranks = Array.from({ length: Math.min(longest - 1, MOST_CHOICES) }, (_, index) => index + 1);
  return [
    [undefined, 'Any on their list'],
    ...[...new Set([...ranks, ...(maxRank ? [maxRank] : [])])].map(
      (rank) => [rank, `Choice ${rank}`] as const,
    ),
  ];
}

export function Aims(props: RuleProps): JSX.Element | null {
  const { policy, set, loaded } = props;
  const { objectives = [], maxRank } = policy;
  const mechanism = mechanismIn(policy, loaded.usual);
  const canLimit = maxRank !== undefined || mechanism.searches || mechanism.yields.includes('lattice');
  const menus = [...objectives, undefined].flatMap((value, level) => {
    const [earlier, later] = [objectives.slice(0, level), objectives.slice(level + 1)];
    const names = new Set([...offeredAt(level, mechanism, props), ...(value ? [value] : [])]);
    const offered = [...names].filter((name) => name === value || !earlier.includes(name));
    if (offered.length === 0 || (!value && level >= LEVELS.length)) return [];
    return (
      <Select
        label={LEVELS[level] ?? `Aim ${level + 1}`}
        hint={value && objectiveNamed(value).hard && 'This takes a search, which can be long.'}
        choices={[
          [undefined, level === 0 ? usualAim(mechanism, policy.searchTies) : 'Nothing more'],
          ...offered.map((name) => [name, valueName('objectives', name)] as const),
        ]}
        value={value}
        onChange={(name) =>
          set({ objectives: name ? [...earlier, name, ...later.filter((each) => each !== name)] : earlier })
        }
      />
    );
  });
  if (menus.length === 0 && !canLimit) return null;
  return (
    <RuleCard
      title={LABELS.objectives}
      lead="Where your rules allow several results, the first aim chooses among them, and the next among those that are left. With an aim or a limit of your own, a student may gain by changing their list."
    >
      <div class="fields">
        {menus}
        {canLimit && (
          <Select
            label={LABELS.maxRank}
            hint="If that cannot be met, the result says so."
            choices={limitsOn(props)}
            value={maxRank}
            onChange={(rank) => set({ maxRank: rank })}
          />
        )}
      </div>
    </RuleCard>
  );
}
