// How a graph is stored. States and edges are numbers, counted in the order in which they were found, and each of their
// fields is a column. A state with three edges takes about 90 bytes.

import { Column, type Room } from "./column.ts";
import { type Footprint, keyOfFootprint } from "./footprint.ts";
import { keyOf, type Leg, legFor, type Move } from "./leg.ts";

/** The edge that leads from the start of the program to its first state. */
export const START = 0;
/** The targets of an edge that no run has made yet, and of one on which the run ended before it reached a state. */
export const UNMADE = -1;
export const END = -2;

export const FLAGS = {
  /** All are idle here, and the program needs a key that the script does not have. */
  needsKey: 1,
  /** No edge that is still to be made was found beyond this state. */
  isExhausted: 4,
  /** It lies in a part of the graph that the program never leaves, and that part has been examined. */
  isExamined: 8,
  /** The breadth-first search of frontier.ts has reached it. */
  wasQueued: 16,
};
type Flag = keyof typeof FLAGS;

/** A state has six columns here, and a place in the frontier's queue. */
const STATE_BYTES = 7 * 4;
const EDGE_BYTES = 4 * 4;
const LEG_BYTES = 400;
const USE_BYTES = 100;

export class StateTable {
  /** How many edges are still to be made. */
  unmadeCount = 0;
  private readonly hashHighs = new Column();
  private readonly hashLows = new Column();
  /** The state and the edge from which each state was first reached. */
  private readonly parents = new Column();
  private readonly vias = new Column();
  /** A state's edges are numbered in a row. The first needs no interrupt. */
  private readonly firstEdges = new Column();
  private readonly flags = new Column();

  private readonly targets = new Column();
  private readonly digests = new Column();
  /** Most edges are much alike, so each different `Leg` is kept once. */
  private readonly legIds = new Column();
  private readonly legs: Leg[] = [];
  private readonly legsByKey = new Map<number, number>();
  private readonly legsByMove = new Map<Move, number>();
  /** The same goes for footprints. Number 0 stands for none. */
  private readonly footprintIds = new Column();
  private readonly footprints: (Footprint | undefined)[] = [undefined];
  private readonly footprintsByKey = new Map<number, number>();
  /** All that is known of what happens on an edge. */
  private readonly descriptions = [this.digests, this.legIds, this.footprintIds];

  /** A hash table with linear probing. A slot holds a state's number plus 1, or 0 if it is empty. */
  private slots = new Int32Array(1024);
  private bytes = 0;

  constructor(private readonly room: Room) {
    this.addEdge("go");
  }

  get size(): number {
    return this.flags.length;
  }

  get edgeCount(): number {
    return this.targets.length;
  }

  get hasRoom(): boolean {
    return this.room.bytesLeft > 0;
  }

  /** Gives the table's memory back to the room. The table must not be used again. */
  release(): void {
    this.take(-this.bytes);
  }

  // States

  find(hash: number): number | undefined {
    const { slots } = this;
    for (let slot = hash & (slots.length - 1); slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const state = (slots[slot] as number) - 1;
      if (this.hashLows.get(state) === (hash | 0) && this.hashOf(state) === hash) return state;
    }
    return undefined;
  }

  add(hash: number, parent: number, via: number, moves: Move[]): number {
    const state = this.size;
    this.hashHighs.push(Math.floor(hash / 2 ** 32));
    this.hashLows.push(hash);
    this.parents.push(parent);
    this.vias.push(via);
    this.firstEdges.push(this.edgeCount);
    this.flags.push(0);
    this.take(STATE_BYTES);
    for (const move of moves) this.addEdge(move);
    if (2 * this.size > this.slots.length) this.doubleSlots();
    else this.place(state);
    return state;
  }

  hashOf(state: number): number {
    return this.hashHighs.get(state) * 2 ** 32 + (this.hashLows.get(state) >>> 0);
  }

  /** The first state has -1. */
  parentOf(state: number): number {
    return this.parents.get(state);
  }

  viaOf(state: number): number {
    return this.vias.get(state);
  }

  /** The edges by which the state was first reached, from the start. */
  routeTo(state: number): number[] {
    const route: number[] = [];
    for (let each = state; each >= 0; each = this.parentOf(each)) route.push(this.viaOf(each));
    return route.reverse();
  }

  firstEdgeOf(state: number): number {
    return this.firstEdges.get(state);
  }

  /** The number after that of the state's last edge. */
  endOfEdges(state: number): number {
    return state + 1 < this.size ? this.firstEdges.get(state + 1) : this.edgeCount;
  }

  unmadeEdgeOf(state: number): number | undefined {
    for (let edge = this.firstEdgeOf(state), end = this.endOfEdges(state); edge < end; edge++)
      if (this.targetOf(edge) === UNMADE) return edge;
    return undefined;
  }

  has(state: number, flag: Flag): boolean {
    return (this.flags.get(state) & FLAGS[flag]) !== 0;
  }

  flag(state: number, flag: Flag): void {
    this.flags.set(state, this.flags.get(state) | FLAGS[flag]);
  }

  unflag(state: number, flag: Flag): void {
    this.flags.set(state, this.flags.get(state) & ~FLAGS[flag]);
  }

  // Edges

  targetOf(edge: number): number {
    return this.targets.get(edge);
  }

  legOf(edge: number): Leg {
    return this.legs[this.legIds.get(edge)] as Leg;
  }

  /** A digest of the calls that were made on the edge. */
  digestOf(edge: number): number {
    return this.digests.get(edge);
  }

  footprintOf(edge: number): Footprint | undefined {
    return this.footprints[this.footprintIds.get(edge)];
  }

  /** Whether the same things happened on both edges. */
  areAlike(one: number, other: number): boolean {
    return this.descriptions.every((column) => column.get(one) === column.get(other));
  }

  /** Makes an edge without running it. The same things happen on it as on `original`. */
  copyEdge(original: number, edge: number, target: number): void {
    for (const column of this.descriptions) column.set(edge, column.get(original));
    this.setTarget(edge, target);
  }

  setFootprint(edge: number, footprint: Footprint): void {
    const key = keyOfFootprint(footprint);
    if (!this.footprintsByKey.has(key)) {
      this.footprintsByKey.set(key, this.footprints.push(footprint) - 1);
      this.take(USE_BYTES * (footprint.length + 1));
    }
    this.footprintIds.set(edge, this.footprintsByKey.get(key) as number);
  }

  setTarget(edge: number, target: number): void {
    if (this.targetOf(edge) === UNMADE) this.unmadeCount--;
    this.targets.set(edge, target);
  }

  describe(edge: number, leg: Leg, digest: number): void {
    const key = keyOf(leg);
    if (!this.legsByKey.has(key)) this.legsByKey.set(key, this.addLeg(leg));
    this.legIds.set(edge, this.legsByKey.get(key) as number);
    this.digests.set(edge, digest);
  }

  private addEdge(move: Move): void {
    if (!this.legsByMove.has(move)) this.legsByMove.set(move, this.addLeg(legFor(move)));
    this.legIds.push(this.legsByMove.get(move) as number);
    this.targets.push(UNMADE);
    this.digests.push(0);
    this.footprintIds.push(0);
    this.unmadeCount++;
    this.take(EDGE_BYTES);
  }

  private addLeg(leg: Leg): number {
    this.take(LEG_BYTES + 8 * (leg.neglected.length + leg.passedOver.length + leg.starving.length));
    return this.legs.push(leg) - 1;
  }

  private place(state: number): void {
    const { slots } = this;
    let slot = this.hashLows.get(state) & (slots.length - 1);
    while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
    slots[slot] = state + 1;
  }

  private doubleSlots(): void {
    this.take(this.slots.byteLength);
    this.slots = new Int32Array(2 * this.slots.length);
    for (let state = 0; state < this.size; state++) this.place(state);
  }

  private take(bytes: number): void {
    this.bytes += bytes;
    this.room.bytesLeft -= bytes;
  }
}
