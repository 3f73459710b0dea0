// Finds and follows improving cycles until there is none. Depth-first passes take nearly all of them in time
// proportional to the lists. A pass can miss one behind a cycle on which nobody gains, so components decide the end.
import { groupBy } from '@smcut/lattice';
import { type Exchanges, NO_ARC } from './exchanges.js';

const UNSEEN = -1;
const DONE = -2;

/** One pass. With `seatsOnly` it takes just the cycles that seat someone. Returns how many it took. */
function pass(graph: Exchanges, seatsOnly: boolean): number {
  const { outside } = graph;
  const depthOf = new Int32Array(outside + 1).fill(UNSEEN);
  // `arcs[i]` leads on from `path[i]`, and `gains[i]` counts the gains before it.
  const [path, arcs, gains]: number[][] = [[], [], [0]];
  let taken = 0;
  graph.rewind();
  for (let root = outside; root >= (seatsOnly ? outside : 0); root--) {
    while (depthOf[root] !== DONE) {
      if (path.length === 0) depthOf[root] = path.push(root) - 1;
      const depth = path.length - 1;
      const arc = (arcs[depth] = graph.arcOf(path[depth]));
      const { target } = graph;
      if (arc === NO_ARC) {
        depthOf[path.pop() as number] = DONE;
        continue;
      }
      const isGain = graph.gains(arc);
      gains[depth + 1] = gains[depth] + Number(isGain);
      const from = depthOf[target];
      if (from === UNSEEN) depthOf[target] = path.push(target) - 1;
      else if (
        from !== DONE &&
        (seatsOnly ? target === outside && isGain : gains[depth + 1] > gains[from]) &&
        graph.follow(arcs.slice(from, depth + 1))
      ) {
        taken++;
        // The arc into the cycle may have been that of a student who has now moved.
        while (path.length > from) depthOf[path.pop() as number] = UNSEEN;
      } else graph.skip(path[depth], arc);
    }
  }
  return taken;
}

/** Strongly connected components (Kosaraju), as a label for each node. */
function componentsOf(count: number, tails: number[], heads: number[]): Int32Array {
  const search = (
    from: number[],
    to: number[],
    roots: Iterable<number>,
  ): { labels: Int32Array; finished: number[] } => {
    const { start, items } = groupBy(count, from, to);
    const [next, labels, finished] = [start.slice(), new Int32Array(count).fill(-1), [] as number[]];
    for (const root of roots) {
      for (const stack = labels[root] < 0 ? [root] : []; stack.length > 0;) {
        const node = stack[stack.length - 1];
        labels[node] = root;
        if (next[node] === start[node + 1]) finished.push(stack.pop() as number);
        else if (labels[items[next[node]++]] < 0) stack.push(items[next[node] - 1]);
      }
    }
    return { labels, finished };
  };
  return search(heads, tails, search(tails, heads, new Int32Array(count).keys()).finished.reverse()).labels;
}

/** Takes disjoint cycles through gains that lie inside a component. Returns 0 only if there is no cycle. */
function sweep(graph: Exchanges): number {
  const count = graph.outside + 1;
  const [tails, heads, slots]: number[][] = [[], [], []];
  graph.rewind();
  for (let node = 0; node < count; node++) {
    for (let arc; (arc = graph.arcOf(node)) !== NO_ARC; graph.skip(node, arc)) {
      tails.push(node);
      heads.push(graph.target);
      slots.push(arc);
    }
  }
  const [labels, { start }] = [componentsOf(count, tails, heads), groupBy(count, tails)];
  const isUsed = new Uint8Array(count);
  const cameBy = new Int32Array(count).fill(-1);
  let taken = 0;
  for (let first = 0; first < slots.length; first++) {
    const goal = tails[first];
    if (
      labels[goal] !== labels[heads[first]] ||
      isUsed[goal] ||
      isUsed[heads[first]] ||
      !graph.gains(slots[first])
    )
      continue;
    const reached = [heads[first]];
    cameBy[heads[first]] = first;
    for (const node of reached) {
      for (let arc = start[node]; arc < start[node + 1] && cameBy[goal] < 0; arc++)
        if (cameBy[heads[arc]] < 0 && !isUsed[heads[arc]] && labels[heads[arc]] === labels[goal])
          cameBy[reached[reached.push(heads[arc]) - 1]] = arc;
    }
    const cycle = cameBy[goal] < 0 ? [] : [cameBy[goal]];
    while (cycle.length > 0 && cycle[cycle.length - 1] !== first)
      cycle.push(cameBy[tails[cycle[cycle.length - 1]]]);
    for (const node of reached) cameBy[node] = -1;
    isUsed[goal] = 1;
    for (const arc of cycle) isUsed[tails[arc]] = 1;
    if (cycle.length > 0 && graph.follow(cycle.map((arc) => slots[arc]))) taken++;
  }
  return taken;
}

/** Seats all whom a cycle can seat. */
export function seatMore(graph: Exchanges): void {
  while (pass(graph, true) > 0);
}

/** One round of other gains. Returns whether there was any. */
export const exchange = (graph: Exchanges): boolean => pass(graph, false) > 0;

/** Takes cycles until there is none, those that seat someone first. Where students tie nothing, a pass misses none. */
export function improveFully(graph: Exchanges, hasOwnTies: boolean): void {
  do if (hasOwnTies) seatMore(graph);
  while (exchange(graph) || (hasOwnTies && sweep(graph) > 0));
}
