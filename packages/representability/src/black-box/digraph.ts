import {
  type Closure,
  type DimacsOptions,
  formatDimacs,
  minimumClosure,
  type Network,
  networkFrom,
} from '@smcut/flow';
import { ALWAYS, type Matching, NEVER } from '@smcut/lattice';
import { compile } from '../compile.js';
import type { Expansion } from './expansion.js';

type Arc = [from: number, to: number, capacity: number];

/** The infinite arcs, whose finite cuts are the feasible matchings. */
function structureArcs({ lattice }: Expansion, source: number, sink: number): Arc[] {
  const arcs: Arc[] = [];
  const trivial = (literal: number): number[] =>
    [...lattice.literals.keys()].filter((rotation) => lattice.literals[rotation] === literal);
  const [always, never] = [trivial(ALWAYS), trivial(NEVER)];
  const proper = Array.from({ length: lattice.metaRotationCount }, (_, meta) => [
    ...lattice.rotationsOf(meta),
  ]);
  for (const members of [always, ...proper, never]) {
    for (const from of members) for (const to of members) if (from !== to) arcs.push([from, to, Infinity]);
  }
  proper.forEach(([later], meta) => {
    lattice
      .closureOf([meta])
      .forEach(
        (required, other) => required && other !== meta && arcs.push([later, proper[other][0], Infinity]),
      );
  });
  if (always.length > 0) arcs.push([source, always[0], Infinity]);
  if (never.length > 0) arcs.push([never[0], sink, Infinity]);
  return arcs;
}

/**
 * The cut digraph of Definition 15, less its arcs of capacity 0. Its nodes are the rotations, then the
 * source, then the sink. The finite cuts are the feasible matchings, and each costs the expansion's value
 * plus `constant`. It is dense, so it is for showing and exporting; `minimize` uses a sparse graph.
 */
export class CutDigraph {
  private constructor(
    readonly expansion: Expansion,
    readonly network: Network,
    /** The least γ that leaves no capacity negative. */
    readonly gamma: number,
    readonly constant: number,
  ) {}

  /** @throws NotRepresentableError if a second differential is negative. */
  static of(expansion: Expansion): CutDigraph {
    const { lattice, firstDifferentials, secondDifferentials, base } = expansion;
    compile(lattice, expansion);
    const [source, sink] = [lattice.poset.count, lattice.poset.count + 1];
    const nodeOf = (meta: number): number => lattice.rotationsOf(meta)[0];
    const arcs = structureArcs(expansion, source, sink);
    const toSink = [...firstDifferentials];
    for (const { first, second, value } of secondDifferentials) {
      arcs.push([nodeOf(first), nodeOf(second), value / 2], [nodeOf(second), nodeOf(first), value / 2]);
      toSink[first] -= value / 2;
      toSink[second] -= value / 2;
    }
    const gamma = toSink.reduce((least, capacity) => Math.max(least, -capacity), 0);
    toSink.forEach((capacity, meta) =>
      arcs.push([source, nodeOf(meta), gamma], [nodeOf(meta), sink, capacity + gamma]),
    );
    const network = networkFrom(
      arcs.filter(([, , capacity]) => capacity > 0),
      { source, sink },
    );
    return new CutDigraph(expansion, network, gamma, gamma * toSink.length - base);
  }

  /** The minimum cut with the smallest source side, which is the optimum that every student likes best. */
  minimize(): { matching: Matching; value: number; eliminated: Uint8Array } {
    const { network, expansion } = this;
    const weights = new Float64Array(network.nodeCount);
    weights[network.source] = -Infinity;
    weights[network.sink] = Infinity;
    // A sublattice is never empty, so some cut is finite.
    const { chosen } = minimumClosure({ ...network, weights }, { tolerance: expansion.tolerance }) as Closure;
    const eliminated = chosen.slice(0, network.source);
    const matching = expansion.lattice.poset.matchingOf(eliminated);
    return { matching, value: expansion.evaluate(matching), eliminated };
  }

  /** Node `i + 1` of the file is rotation `i`. */
  toDimacs(options: Pick<DimacsOptions, 'infinity'> = {}): string {
    return formatDimacs(this.network, {
      ...options,
      comment: `cut = objective + ${this.constant}; gamma = ${this.gamma}`,
    });
  }

  /** For Graphviz. The source side of the minimum cut is shaded, and rotations are numbered from 1. */
  toDot(): string {
    const { from, to, capacity, source, sink } = this.network;
    const { eliminated } = this.minimize();
    const name = (node: number): string => (node === source ? 's' : node === sink ? 't' : `r${node + 1}`);
    const nodes = Array.from(
      { length: sink + 1 },
      (_, node) => `${name(node)}${node === source || eliminated[node] ? ' [style=filled]' : ''}`,
    );
    const arcs = Array.from(capacity, (amount, arc) => {
      const style =
        amount === Infinity ? 'label="∞", style=dashed' : `label="${Number(amount.toPrecision(12))}"`;
      return `${name(from[arc])} -> ${name(to[arc])} [${style}]`;
    });
    const lines = [
      'rankdir=LR',
      `label="cut = objective + ${this.constant}; γ = ${this.gamma}"`,
      ...nodes,
      ...arcs,
    ];
    return `digraph cut {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
  }
}
