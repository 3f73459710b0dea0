/** An objective's value, shown as its record says. A profile is told from the end that it looks at first. */
import { type Figure, figure, ordinal, rounded } from '@smcut/report';
import { type ObjectiveName, objectiveNamed } from '../objectives/records.js';
import type { Value } from '../objectives/search.js';

export function valueText(name: ObjectiveName, value: Value): string {
  if (typeof value === 'number') return figure(value);
  const ranks = value.flatMap((count, index) => (count > 0 ? `${ordinal(index + 1)}: ${figure(count)}` : []));
  if (objectiveNamed(name).profile === 'worst') ranks.reverse();
  return `[${ranks.slice(0, 2).join(', ')}${ranks.length > 2 ? ' …' : ''}]`;
}

export function valueFigure(name: ObjectiveName, value: Value, studentOptimal: Value): Figure {
  const { profile, ...record } = objectiveNamed(name);
  const label = record.valueLabel ?? record.label;
  if (typeof value === 'number')
    return { label, value: rounded(value), note: `student-optimal: ${rounded(Number(studentOptimal))}` };
  const rank = profile === 'worst' ? value.findLastIndex((count) => count > 0) + 1 : 1;
  return { label, value: figure(value[rank - 1] ?? 0), note: `${ordinal(rank || 1)} choices, on both sides` };
}
