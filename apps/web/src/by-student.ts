/** The rows of each student together, in the order in which the students come. */
export function byStudent<Row extends { readonly student: string }>(rows: readonly Row[]): Row[][] {
  const groups: Row[][] = [];
  for (const row of rows) {
    const last = groups.at(-1);
    if (last?.[0].student === row.student) last.push(row);
    else groups.push([row]);
  }
  return groups;
}
