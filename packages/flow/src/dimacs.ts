// The DIMACS maximum-flow format. Its nodes count from 1, and ours from 0.
import { NetworkError, refuseNearMiss } from './errors.js';
import { checkedNetwork, type Network } from './network.js';

const MAX_NODES = 50_000_000;
const DECIMAL = /^\+?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function parseCapacity(word: string): number {
  if (/^inf(inity)?$/i.test(word)) return Infinity;
  if (DECIMAL.test(word) && Number.isFinite(Number(word))) return Number(word);
  throw new NetworkError(`the capacity "${word.slice(0, 40)}" must be a number, zero or more, or "inf"`);
}

function parseInteger(word: string, least: number, most: number, what: string): number {
  const value = /^\d+$/.test(word) ? Number(word) : NaN;
  if (value >= least && value <= most) return value;
  throw new NetworkError(`${what} "${word.slice(0, 40)}" must be a whole number from ${least} to ${most}`);
}

class DimacsReader {
  private nodeCount = 0;
  private arcCount = 0;
  private readonly terminals: { s?: number; t?: number } = {};
  private from = new Int32Array(0);
  private to = new Int32Array(0);
  private capacity = new Float64Array(0);
  private found = 0;
  /** Where `numberAt` stopped. */
  private at = 0;

  constructor(private readonly text: string) {}

  /** Takes a line `a FROM TO WHOLE-NUMBER` or `a FROM TO inf` without making strings. Returns where the next starts, or -1. */
  readPlainArc(start: number): number {
    const { text, nodeCount } = this;
    if (text[start] !== 'a') return -1;
    const from = this.numberAt(start + 1);
    const to = this.numberAt(this.at);
    const isInfinite = text.startsWith(' inf', this.at);
    const capacity = isInfinite ? Infinity : this.numberAt(this.at);
    let end = isInfinite ? this.at + 4 : this.at;
    if (text[end] === '\r') end++;
    if (text[end] !== '\n' || Math.min(from, to) < 1 || Math.max(from, to) > nodeCount || capacity < 0)
      return -1;
    this.addArc(from - 1, to - 1, capacity);
    return end + 1;
  }

  /** A space and up to 15 digits, or -1. */
  private numberAt(space: number): number {
    const { text } = this;
    let value = 0;
    let at = space + 1;
    for (let digit; at < space + 16 && (digit = text.charCodeAt(at) - 48) >= 0 && digit <= 9; at++)
      value = 10 * value + digit;
    this.at = at;
    return text[space] === ' ' && at > space + 1 ? value : -1;
  }

  /** Arcs past the declared number are only counted. */
  private addArc(from: number, to: number, capacity: number): void {
    this.from[this.found] = from;
    this.to[this.found] = to;
    this.capacity[this.found++] = capacity;
  }

  read(words: string[]): void {
    const kind = words[0].toLowerCase();
    if (kind === 'p') return this.readProblem(words);
    if (this.nodeCount === 0) throw new NetworkError('expected "p max NODES ARCS" first');
    if (kind === 'n') return this.readTerminal(words);
    if (kind !== 'a' || words.length !== 4) throw new NetworkError('expected "a FROM TO CAPACITY"');
    this.addArc(this.node(words[1]), this.node(words[2]), parseCapacity(words[3]));
  }

  private node(word: string): number {
    return parseInteger(word, 1, this.nodeCount, 'the node') - 1;
  }

  private readProblem(words: string[]): void {
    if (this.nodeCount > 0) throw new NetworkError('a second "p" line');
    if (words.length !== 4 || words[1].toLowerCase() !== 'max')
      throw new NetworkError('expected "p max NODES ARCS"');
    this.nodeCount = parseInteger(words[2], 2, MAX_NODES, 'the number of nodes');
    this.arcCount = parseInteger(words[3], 0, 2 ** 30, 'the number of arcs');
    // A line for an arc has at least seven characters, so a false count cannot take more memory than the text.
    const room = Math.min(this.arcCount, Math.ceil(this.text.length / 7));
    [this.from, this.to, this.capacity] = [
      new Int32Array(room),
      new Int32Array(room),
      new Float64Array(room),
    ];
  }

  private readTerminal(words: string[]): void {
    const role = words[2]?.toLowerCase();
    if (words.length !== 3 || (role !== 's' && role !== 't'))
      throw new NetworkError('expected "n NODE s" or "n NODE t"');
    if (role in this.terminals) throw new NetworkError(`a second ${role === 's' ? 'source' : 'sink'}`);
    this.terminals[role] = this.node(words[1]);
    if (this.terminals.s === this.terminals.t)
      throw new NetworkError('the source and the sink are the same node');
  }

  finish(): Network {
    const { s: source, t: sink } = this.terminals;
    if (this.nodeCount === 0) throw new NetworkError('there is no line "p max NODES ARCS"');
    if (source === undefined) throw new NetworkError('there is no source: a line "n NODE s"');
    if (sink === undefined) throw new NetworkError('there is no sink: a line "n NODE t"');
    if (this.found !== this.arcCount) {
      throw new NetworkError(`the "p" line declares ${this.arcCount} arcs, but there are ${this.found}`);
    }
    const { from, to, capacity } = this;
    return { nodeCount: this.nodeCount, source, sink, from, to, capacity };
  }
}

/** Reads a maximum-flow problem of up to 50 million nodes. Capacities may be decimals or `inf`. */
export function parseDimacs(text: string): Network {
  const reader = new DimacsReader(text);
  const nextLine = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  for (let at = 0, number = 1; at < text.length; number++) {
    nextLine.lastIndex = at;
    if ((at = reader.readPlainArc(at)) >= 0) continue;
    const line = nextLine.exec(text)?.[1].trim() ?? '';
    at = nextLine.lastIndex;
    try {
      if (line !== '' && line[0] !== 'c' && line[0] !== 'C') reader.read(line.split(/\s+/));
    } catch (error) {
      throw error instanceof NetworkError ? new NetworkError(`line ${number}: ${error.message}`) : error;
    }
  }
  return reader.finish();
}

export interface DimacsOptions {
  /** Text for `c` lines at the top. */
  readonly comment?: string;
  /** What stands for an infinite capacity. Other programs need a large number. @defaultValue 'inf' */
  readonly infinity?: number | 'inf';
}

/** Writes a maximum-flow problem. */
export function formatDimacs(network: Network, options: DimacsOptions = {}): string {
  refuseNearMiss(options, 'comment');
  refuseNearMiss(options, 'infinity');
  const { comment, infinity = 'inf' } = options;
  const { from, to, capacity } = checkedNetwork(network);
  const lines = comment?.split(/\r\n?|\n/).map((line) => `c ${line}`) ?? [];
  lines.push(
    `p max ${network.nodeCount} ${from.length}`,
    `n ${network.source + 1} s`,
    `n ${network.sink + 1} t`,
  );
  capacity.forEach((amount, arc) => {
    lines.push(`a ${from[arc] + 1} ${to[arc] + 1} ${amount === Infinity ? infinity : amount}`);
  });
  return lines.join('\n') + '\n';
}
