// The command for the weeks after the offers.
import { readChanges } from '@smcut/io';
import { type ClaimOptions, fill } from '@smcut/jobs';
import type { Command } from 'commander';
import {
  addClaimFlags,
  claimOptionsOf,
  addInputFlags,
  addOfficeFlags,
  addOutputFlags,
  capacitiesOf,
  define,
  type Flags,
} from '../flags.js';
import { noteSiblingPriority } from '../made-with.js';
import { REPORT_FORMATS } from '../render.js';
import { noteUnusedConstraints, Run } from '../run.js';
import { tell } from '../terminal.js';
import { repeated } from '../values.js';

interface FillFlags extends Flags, ClaimOptions {
  readonly from: string;
  readonly decline?: string[];
  readonly capacity?: string[];
  readonly changes?: string;
}

export function addFill(program: Command): void {
  const command = define(
    program,
    'fill',
    'offer free seats down the waiting lists, and withdraw no offer',
    'district.json --from first.csv --decline "Ana Adler" --capacity Dunmore=14 --out second.csv',
    'district.json --from second.csv --changes replies.csv --out third.xlsx',
  )
    .requiredOption('--from <file>', 'the last result; students whom it lacks are late applicants')
    .optionsGroup('What happened:')
    .option(
      '--decline <id>',
      'this student gives up their seat and all waiting lists; can be repeated',
      repeated,
    )
    .option('--capacity <school=seats>', 'this school has these seats now; can be repeated', repeated)
    .option('--changes <file>', 'the same as a table: student, status, school, capacity');
  addClaimFlags(
    command,
    'those with a claim go first on the waiting lists (default: as in the last result)',
  ).option('--no-sibling-priority', 'leave claims aside, though the last result had them');
  addOfficeFlags(command).option('--save-offers <file>', 'write the new offers as .csv');
  addInputFlags(addOutputFlags(command, REPORT_FORMATS)).action(
    async (input: string | undefined, flags: FillFlags) => {
      const run = new Run(flags, REPORT_FORMATS);
      const file = run.inputs.file(flags.from);
      const table = flags.changes === undefined ? undefined : run.inputs.file(flags.changes);
      const { problem, ...earlier } = await run.readResult(file, await run.readProblem(input));
      noteUnusedConstraints(problem);
      noteSiblingPriority(file.name, earlier, flags);
      const changes =
        table && (await run.reading(() => readChanges(table, problem, { encoding: flags.encoding })));
      run.note(changes?.notes ?? []);
      const { source = 'drawn' } = problem.lottery ?? { source: 'none' };
      if (source === 'drawn')
        tell(
          `warning: ${file.name} carries no lottery, so ties were drawn afresh; give --lottery, or the first round's --tie-break and --seed`,
        );
      const result = fill(problem, earlier, {
        declines: [...(changes?.declines ?? []), ...(flags.decline ?? [])],
        capacities: [...(changes?.capacities ?? []), ...(capacitiesOf(flags.capacity) ?? [])],
        ...claimOptionsOf(flags),
        waitlists: run.waitlists,
        onTiming: run.onTiming,
      });
      if (result.ignoredClaims)
        tell(
          `warning: ${file.name} seems to follow sibling priority, but these offers do not; add --sibling-priority`,
        );
      for (const { school, students, capacity } of result.overCapacity)
        tell(
          `warning: ${JSON.stringify(school)} is over its capacity of ${capacity}, with ${students}; no offer is withdrawn`,
        );
      await run.deliver(result);
    },
  );
}
