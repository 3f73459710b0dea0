// Do in a program what `smcut solve` does: the result is plain data, and can be put into words.
import { formatSummary, generate, solve, summarize } from '@smcut/jobs';

const problem = await generate('irving-leather', { students: 4 });
const result = await solve(problem, { objectives: ['min-regret', 'egalitarian'] });
if (result.kind === 'infeasible') throw new Error(formatSummary(summarize(result)));

for (const [index, name] of result.objectives.entries())
  console.log(
    `${name}: ${result.values[index]}, against ${result.studentOptimalValues[index]} if student-optimal`,
  );
console.log(summarize(result).headline);
