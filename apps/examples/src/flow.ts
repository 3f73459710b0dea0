// Which pipes limit the water that reaches a town? A minimum cut, with its proof.
import { checkCut, minimumCut, networkFrom } from '@smcut/flow';

const places = ['lake', 'east pump', 'west pump', 'town'];
const pipes: [from: number, to: number, capacity: number][] = [
  [0, 1, 10],
  [0, 2, 4],
  [1, 2, 2],
  [1, 3, 5],
  [2, 3, Infinity],
];

const network = networkFrom(pipes, { source: 0, sink: 3 });
const cut = minimumCut(network, { flow: true });
if (!cut.finite) throw new Error('nothing limits the flow');

console.log(`At most ${cut.value} units reach the town, because of:`);
for (const [from, to, capacity] of pipes)
  if (cut.sourceSide[from] && !cut.sourceSide[to])
    console.log(`  ${places[from]} to ${places[to]}: ${capacity}`);
console.log(`Proven optimal: ${checkCut(network, cut).valid}`);
