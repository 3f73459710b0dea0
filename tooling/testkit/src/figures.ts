// Reconstructions of the markets in the paper's figures, built to fit its text.
import { marketOf, type Spec } from './markets.js';

export interface SiblingSpec extends Spec {
  siblings: string[][];
}

/** The activity of a class is the first digit of its id. */
function withActivities(spec: Spec, siblings: string[][]): SiblingSpec {
  return {
    ...spec,
    schools: spec.schools.map((school) => ({ ...school, activity: `c${school.id[1]}` })),
    siblings,
  };
}

export const figure2 = withActivities(
  marketOf(
    { a1: 'b1-1 b2-1', s1: 'b1-2 b2-2', a2: 'b1-3 b2-1', a3: 'b2-1 b1-1', a4: 'b2-2 b1-2' },
    { 'b1-1': 'a3 a1', 'b1-2': 'a4 s1', 'b1-3': 'a2', 'b2-1': 'a1 a3 a2', 'b2-2': 's1 a4' },
  ),
  [['a1', 's1']],
);

export const figure5 = withActivities(
  marketOf(
    { a1: 'b1 b2 b3', a2: 'b2 b3 b1', a3: 'b3 b1 b2', s1: 'd1 d2 d3', s2: 'd2 d3 d1', s3: 'd3 d1 d2' },
    { b1: 'a2 a3 a1', b2: 'a3 a1 a2', b3: 'a1 a2 a3', d1: 's2 s3 s1', d2: 's3 s1 s2', d3: 's1 s2 s3' },
  ),
  [
    ['a1', 's1'],
    ['a2', 's2'],
    ['a3', 's3'],
  ],
);

export const figure6 = withActivities(
  marketOf(
    { a1: 'b1 b2 b3', a2: 'b2 b1 b3', a3: 'b3 b1 b2', s1: 'd2 d1 d3', s2: 'd3 d1 d2', s3: 'd1 d2 d3' },
    { b1: 'a2 a1 a3', b2: 'a1 a2 a3', b3: 'a3 a1 a2', d1: 's1 s3 s2', d2: 's3 s1 s2', d3: 's2 s1 s3' },
  ),
  [['a1', 's1']],
);
