const MiB = 2 ** 20;

/** The most that is read. Past a limit the input is refused with an `InputError`. */
export const limits = Object.freeze({
  /** Any one file. Only CSV files, which are decoded piece by piece, may be this large. */
  fileBytes: 2047 * MiB,
  /** A JSON or Glasgow file, which has to fit in one string. */
  documentBytes: 500 * MiB,
  yamlBytes: 16 * MiB,
  /** Uses of one YAML anchor, nested uses multiplied. */
  yamlAliases: 1000,
  /** A workbook once unpacked. */
  workbookBytes: 400 * MiB,
  /** Rows times columns, over all the sheets of a workbook. */
  workbookCells: 50_000_000,
  /** Characters in one row of a CSV file. */
  rowLength: 64 * MiB,
  idLength: 1000,
  students: 10_000_000,
  schools: 10_000_000,
  /** Entries in all the lists of one side. */
  entries: 200_000_000,
  /** Seats at one school. They cost no memory. */
  capacity: 2 ** 31 - 1,
  supervisors: 10_000_000,
  /** Stages after the first in a tree of scenarios. */
  scenarioDepth: 100,
  /** Seats for one student. */
  needs: 1000,
  periods: 1000,
});

/** A number of bytes, for a message. */
export function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / MiB)} MiB`;
}
