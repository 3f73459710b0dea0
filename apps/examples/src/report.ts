// Describe a result once, and get it for a terminal, a spreadsheet and a browser.
import { type Document, field, formatSummary, percent, sheetsOf, summaryOf, table } from '@smcut/report';
import { renderReport } from '@smcut/report/html';

const document: Document = {
  headline: 'Two schools have filled 45 seats',
  facts: [['Round', 'first']],
  blocks: [
    table({
      title: 'Schools',
      sheet: 'schools',
      rows: [
        { school: 'North', seats: 30, filled: 30 },
        { school: 'South', seats: 20, filled: 15 },
      ],
      columns: [
        field('school', 'School'),
        field('seats', 'Seats'),
        { ...field('filled', 'Filled'), show: ({ seats, filled }) => percent(filled / seats) },
      ],
    }),
  ],
};

console.log(formatSummary(summaryOf(document)));
for (const { name, rows } of sheetsOf(document)) console.log(name, JSON.stringify([...rows]));
console.log(renderReport(document).match(/<h1>.*<\/h1>/)?.[0]);
