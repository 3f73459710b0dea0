/** The rules that keep a student from going without a seat. */
import type { JSX } from 'preact';
import { obstacleIn } from '../../obstacles.js';
import { RuleCard, type RuleProps } from './card.js';
import { TermField } from './expression.js';
import { MeasureRule, newMeasure } from './lines.js';
import { Tally } from './rule.js';

export function Guarantee({ policy: { guarantee }, set, loaded, checked, advise }: RuleProps): JSX.Element {
  const terms = (loaded.terms ?? []).filter(({ holds }) => holds === 'schools');
  const obstacle = guarantee === undefined && obstacleIn('guarantee', loaded.problem);
  if (obstacle) return <RuleCard title="Guarantee" lead={`It cannot be combined with ${obstacle}.`} />;
  if (guarantee === undefined && terms.length === 0)
    return (
      <RuleCard
        title="Guarantee"
        lead={`None.${advise('To guarantee a seat, give the table of students a column that names the school.')}`}
      />
    );
  const likely = terms.find(({ text }) => /current|present|home|feeder/.test(text)) ?? terms[0];
  return (
    <RuleCard
      title="Guarantee"
      lead="A student who gets nothing better has a seat at this school, before all priorities, reserves and requirements."
    >
      {guarantee !== undefined && (
        <div class="stated">
          <TermField
            label="Guaranteed school"
            text={String(guarantee)}
            terms={terms}
            onChange={(text) => set({ guarantee: text })}
          />
          <Tally path="guarantee" checked={checked} />
        </div>
      )}
      <div class="row">
        <button onClick={() => set({ guarantee: guarantee === undefined ? likely.text : undefined })}>
          {guarantee === undefined ? 'Add a guarantee' : 'Remove the guarantee'}
        </button>
      </div>
    </RuleCard>
  );
}

export function Fallback({ policy: { fallback }, set, loaded, checked }: RuleProps): JSX.Element {
  const obstacle = !fallback && obstacleIn('fallback', loaded.problem);
  if (obstacle) return <RuleCard title="Fallback" lead={`It cannot be combined with ${obstacle}.`} />;
  return (
    <RuleCard
      title="Fallback"
      lead="After the match, students without a seat get a free one that they are eligible for, though they did not list it. The best pair by a measure, such as the distance, goes first."
    >
      {fallback && (
        <div class="stated">
          <MeasureRule
            {...{ loaded, checked }}
            rule={fallback}
            path="fallback"
            onChange={(rule) => set({ fallback: rule })}
          />
        </div>
      )}
      <div class="row">
        <button onClick={() => set({ fallback: fallback ? undefined : newMeasure(loaded.terms) })}>
          {fallback ? 'Remove the fallback' : 'Add a fallback'}
        </button>
      </div>
    </RuleCard>
  );
}
