// The best matching when only capacities and supervisors' limits count: a minimum-cost flow for each level that is a
// sum. Each flow's potentials pin the arcs on which all its optima agree, and the next is found on the rest.
import { minimumCostFlow } from '@smcut/flow';
import type { Formula, Level } from './goals.js';
import { scaleOf } from './scale.js';
import type { Tied } from './tied.js';

export class Relaxation {
  /** For the first levels, as far as they are sums, the whole cost of each entry. */
  readonly costs: Float64Array[] = [];
  /** What rounding them may hide. */
  readonly tolerance: number = 0;
  /** The open entries, and each student's node. Among equal optima their order decides, so it follows the lottery and not the rows of the input. */
  private readonly entries: number[];
  private readonly nodeOf: Int32Array;

  constructor(
    private readonly tied: Tied,
    levels: readonly Level[],
  ) {
    const { preferences, priorities, slots, studentCount, schoolCount } = tied.market;
    for (const level of levels) {
      const formula: Formula | undefined = level.formula?.();
      if (!formula?.every(({ of }) => of.length === 1)) break;
      const { scale, tolerance } = scaleOf(formula, 2 ** 49 / (studentCount + 2 * schoolCount + 2));
      const costs = new Float64Array(slots.length);
      for (const { weight, of } of formula)
        for (const [entry, amount] of of[0])
          if (entry >= 0) costs[entry] += Math.round(weight * amount * scale);
      this.costs.push(costs);
      this.tolerance += tolerance * studentCount;
    }
    const open = [...slots.keys()].filter((entry) => tied.isOpen(entry));
    const luck = new Float64Array(studentCount);
    for (const entry of open) {
      const [school, student] = [preferences.items[entry], tied.studentOf[entry]];
      const share =
        (slots[entry] - priorities.start[school] + 0.5) /
        (priorities.start[school + 1] - priorities.start[school]);
      luck[student] += share / (preferences.start[student + 1] - preferences.start[student]);
    }
    const nodeOf = (this.nodeOf = new Int32Array(studentCount));
    [...luck.keys()].sort((a, b) => luck[a] - luck[b]).forEach((student, node) => (nodeOf[student] = node));
    this.entries = open.sort((a, b) => nodeOf[tied.studentOf[a]] - nodeOf[tied.studentOf[b]] || a - b);
  }

  /** For each student an entry or -1. Null if the schools cannot all have their `least`. */
  solve(isClosed?: Uint8Array, least?: ArrayLike<number>): Int32Array | null {
    const {
      studentOf,
      market: { preferences, capacities, supervisors, studentCount, schoolCount },
    } = this.tied;
    const entries = this.entries.filter((entry) => !isClosed?.[preferences.items[entry]]);
    const [firstSupervisor, sink] = [
      studentCount + schoolCount,
      studentCount + schoolCount + (supervisors?.ids.length ?? 0),
    ];
    const arcs = {
      tails: [] as number[],
      heads: [] as number[],
      capacities: [] as number[],
      minimums: [] as number[],
    };
    const add = (tail: number, head: number, capacity: number, minimum = 0): void => {
      arcs.tails.push(tail);
      arcs.heads.push(head);
      arcs.capacities.push(Math.max(capacity, minimum));
      arcs.minimums.push(minimum);
    };
    for (const entry of entries)
      add(this.nodeOf[studentOf[entry]], studentCount + preferences.items[entry], 1);
    for (let student = 0; student < studentCount; student++) add(student, sink, 1);
    capacities.forEach((seats, school) => {
      const supervisor = supervisors?.of[school] ?? -1;
      add(
        studentCount + school,
        supervisor < 0 ? sink : firstSupervisor + supervisor,
        seats,
        least?.[school],
      );
    });
    for (let node = firstSupervisor; node < sink; node++)
      add(node, sink, supervisors?.capacities[node - firstSupervisor] ?? 0);
    const supplies = new Float64Array(sink + 1).fill(1, 0, studentCount).fill(-studentCount, sink);
    const flows = new Float64Array(arcs.tails.length);
    let free = [...arcs.tails.keys()];
    for (const [level, own] of this.costs.entries()) {
      const costs = free.map((arc) => (arc < entries.length ? own[entries[arc]] : 0));
      if (level > 0 && costs.every((cost) => cost === 0)) continue;
      const [tails, heads, limits, minimums] = Object.values(arcs).map((all) => free.map((arc) => all[arc]));
      const best = minimumCostFlow({ supplies, tails, heads, capacities: limits, minimums, costs });
      if (!best) return null;
      free = free.filter((arc, i) => {
        flows[arc] = best.flows[i];
        if (costs[i] + best.potentials[tails[i]] === best.potentials[heads[i]]) return true;
        supplies[tails[i]] -= flows[arc];
        supplies[heads[i]] += flows[arc];
        return false;
      });
    }
    const held = new Int32Array(studentCount).fill(-1);
    entries.forEach((entry, arc) => flows[arc] > 0 && (held[studentOf[entry]] = entry));
    return held;
  }
}
