// Choose a first round that moves few students down if a late applicant comes.
import { Market } from '@smcut/lattice';
import { baselines, noCost, planFirstStage } from '@smcut/two-stage';

const market = Market.from({
  students: [
    { id: 'ana', preferences: ['north', 'south'] },
    { id: 'ben', preferences: ['south', 'north'] },
    { id: 'late', preferences: ['north', 'east'] },
  ],
  schools: [
    { id: 'north', priorities: ['ben', 'late', 'ana'] },
    { id: 'south', priorities: ['ana', 'ben'] },
    { id: 'east', priorities: ['late'] },
  ],
});

const problem = { market, firstStage: { absentStudents: ['late'] }, secondCost: noCost(), lambda: 1 };
const scenarios = [{ probability: 0.75 }, { probability: 0.25, absentStudents: ['late'] }];

const plan = await planFirstStage(problem, scenarios);
const { studentOptimal } = await baselines(problem, scenarios);

console.log('First round:');
for (const { student, school } of plan.matching.toJSON()) console.log(`  ${student} at ${school}`);
console.log(`Expected ranks lost later: ${plan.downgrades}`);
console.log(`After the student-optimal first round: ${studentOptimal.downgrades}`);
