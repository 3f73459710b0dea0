// Read untidy spreadsheets, report what was assumed, and write the problem in another format.
import { formatNote, type NamedBytes, readProblem, writeProblem } from '@smcut/io';

const file = (name: string, ...rows: string[]): NamedBytes => ({
  name,
  bytes: new TextEncoder().encode(rows.join('\n')),
});

const { problem, notes } = await readProblem({
  preferences: file('choices.csv', 'Pupil,Choice 1,Choice 2', 'ana,north,south', 'ben,NORTH,'),
  priorities: file('ranking.csv', 'School,Student,Rank', 'north,ben,1', 'north,ana,2', 'south,ana,1'),
  schools: file('seats.csv', 'School;Seats', 'north;1', 'south;1'),
});
for (const note of notes) console.log(formatNote(note));

const { files } = await writeProblem(problem, 'glasgow');
for (const { bytes } of files) console.log(new TextDecoder().decode(bytes).trimEnd());
