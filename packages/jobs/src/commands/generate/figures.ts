// The markets of the paper's figures. Their tables are not published, so these are built to fit its text.

/** For each agent, the ids on its list, with spaces between. */
type Side = Record<string, string>;

function oneToOne(students: Side, schools: Side, activityOf?: (id: string) => string): object {
  return {
    students: Object.entries(students).map(([id, list]) => ({ id, preferences: list.split(' ') })),
    schools: Object.entries(schools).map(([id, list]) => ({
      id,
      capacity: 1,
      priorities: list.split(' '),
      activity: activityOf?.(id),
    })),
  };
}

/** The activity of a class is the first digit of its id. */
const withFamilies = (students: Side, schools: Side, families: string[]): object => ({
  ...oneToOne(students, schools, (id) => `c${id[1]}`),
  siblings: families.map((family) => family.split(' ')),
});

const withScenarios = (students: Side, schools: Side, scenarios: object[]): object => ({
  ...oneToOne(students, schools),
  twoStage: { lambda: 1, firstCost: 'none', secondCost: 'none', scenarios },
});

/** Each gives a problem file. */
export const figures = {
  'figure-1': (): object =>
    withScenarios(
      { a1: 'b1 b4', a2: 'b2 b3', a3: 'b3 b2', a4: 'b4 b1', a5: 'b5 b1 b2' },
      { b1: 'a4 a5 a1', b2: 'a3 a5 a2', b3: 'a2 a3', b4: 'a1 a4', b5: 'a5' },
      [{ absentSchools: ['b5'] }],
    ),
  'figure-2': (): object =>
    withFamilies(
      { a1: 'b1-1 b2-1', s1: 'b1-2 b2-2', a2: 'b1-3 b2-1', a3: 'b2-1 b1-1', a4: 'b2-2 b1-2' },
      { 'b1-1': 'a3 a1', 'b1-2': 'a4 s1', 'b1-3': 'a2', 'b2-1': 'a1 a3 a2', 'b2-2': 's1 a4' },
      ['a1 s1'],
    ),
  'figure-5': (): object =>
    withFamilies(
      { a1: 'b1 b2 b3', a2: 'b2 b3 b1', a3: 'b3 b1 b2', s1: 'd1 d2 d3', s2: 'd2 d3 d1', s3: 'd3 d1 d2' },
      { b1: 'a2 a3 a1', b2: 'a3 a1 a2', b3: 'a1 a2 a3', d1: 's2 s3 s1', d2: 's3 s1 s2', d3: 's1 s2 s3' },
      ['a1 s1', 'a2 s2', 'a3 s3'],
    ),
  'figure-6': (): object =>
    withFamilies(
      { a1: 'b1 b2 b3', a2: 'b2 b1 b3', a3: 'b3 b1 b2', s1: 'd2 d1 d3', s2: 'd3 d1 d2', s3: 'd1 d2 d3' },
      { b1: 'a2 a1 a3', b2: 'a1 a2 a3', b3: 'a3 a1 a2', d1: 's1 s3 s2', d2: 's3 s1 s2', d3: 's2 s1 s3' },
      ['a1 s1'],
    ),
  'example-1': (): object =>
    withScenarios(
      { a1: 'b1 b2 b4', a2: 'b2 b3 b5 b1', a3: 'b3 b5 b1 b2', a4: 'b2 b3 b4 b5', a5: 'b5 b4 b3' },
      { b1: 'a2 a3 a1', b2: 'a3 a1 a4 a2', b3: 'a5 a4 a2 a3', b4: 'a1 a4 a5', b5: 'a4 a2 a3 a5' },
      [
        { absentStudents: ['a4', 'a5'], absentSchools: ['b4', 'b5'] },
        { absentStudents: ['a2', 'a3'], absentSchools: ['b2', 'b3'] },
      ],
    ),
};
