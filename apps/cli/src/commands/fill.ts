// The command for the weeks after the offers.
import { readChanges } from '@smcut/io';
import { fill } from '@smcut/jobs';
import type { Command } from 'commander';
import {
  addInputFlags,
  addMechanismFlags,
  addOfficeFlags,
  addOutputFlags,
  capacitiesOf,
  define,
  type Flags,
  reinstatementOf,
} from '../flags.js';
import { REPORT_FORMATS } from '../render.js';
import { noteUnusedConstraints, Run } from '../run.js';
import { tell } from '../terminal.js';
import { repeated } from '../values.js';

interface FillFlags extends Flags {
  readonly reinstate?: string[];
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
    .option(
      '--reinstate <id>',
      'take back this decline: they get the seat if it is free, or go first on its waiting list',
      repeated,
    )
    .option('--capacity <school=seats>', 'this school has these seats now; can be repeated', repeated)
    .option('--changes <file>', 'the same as a table: student, status, school, capacity');
  addMechanismFlags(command, { canUndo: true });
  addOfficeFlags(command).option('--save-offers <file>', 'write the new offers as .csv');
  addInputFlags(addOutputFlags(command, REPORT_FORMATS)).action(
    async (input: string | undefined, flags: FillFlags) => {
      const run = new Run(flags, REPORT_FORMATS);
      const file = run.inputs.file(flags.from);
      const table = flags.changes === undefined ? undefined : run.inputs.file(flags.changes);
      const { problem, ...earlier } = await run.readResult(file, await run.readProblem(input, file));
      noteUnusedConstraints(problem);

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
        reinstate: flags.reinstate?.map((text) => reinstatementOf(text, problem)),
        ...run.options,
        waitlists: run.waitlists,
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
