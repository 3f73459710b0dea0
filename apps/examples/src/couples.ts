// Place a couple who rank pairs of hospitals, and see why their first choice failed.
import { couplesMarket, fatesOf, matchCouples } from '@smcut/couples';

const coupled = couplesMarket({
  students: [{ id: 'ana' }, { id: 'ben' }, { id: 'cy', preferences: ['north', 'south'] }],
  schools: { north: ['cy', 'ana'], east: ['ben'], south: ['ana', 'ben', 'cy'] },
  capacities: { north: 1, east: 1, south: 2 },
  couples: [
    {
      members: ['ana', 'ben'],
      preferences: [
        ['north', 'east'],
        ['south', 'south'],
      ],
    },
  ],
});

const { matching, stable } = await matchCouples(coupled);
console.log(stable ? 'The matching is stable' : 'No stable matching was found');
for (const { student, school } of matching) console.log(`${student} goes to ${school}`);

for (const { members, choices } of fatesOf(coupled, matching))
  for (const { schools, kept } of choices.slice(0, 1))
    members.forEach((member, i) =>
      console.log(`${schools[i]} would ${kept[i] ? 'take' : 'not take'} ${member}`),
    );
