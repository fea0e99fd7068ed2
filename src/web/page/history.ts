// Every pair of texts that the two editors have held. Undo and Redo move through it, and nothing leaves it.

import type { FileName } from "./answers";
import type { Contents } from "./origin";

export type Pair = Readonly<Record<FileName, Contents>>;

/** Keys that follow each other more quickly are one step. */
const MILLISECONDS_BETWEEN_STEPS = 500;

export class History {
  /** Oldest first. */
  private readonly past: Pair[] = [];
  /** What Redo brings next is last. */
  private readonly undone: Pair[] = [];
  private lastKey?: { name: FileName; time: number };

  constructor(public present: Pair) {}

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.undone.length > 0;
  }

  /** `keyIn` is the editor in which a key made this pair. */
  add(pair: Pair, keyIn?: FileName): void {
    const time = Date.now();
    const { lastKey } = this;
    const continues = lastKey && lastKey.name === keyIn && time - lastKey.time < MILLISECONDS_BETWEEN_STEPS;
    if (!continues) {
      // What was undone could no longer be redone, so it goes behind the present, where Undo finds it.
      if (this.canRedo) this.past.push(this.present, ...this.undone.splice(0).reverse());
      this.past.push(this.present);
    }
    this.present = pair;
    this.lastKey = keyIn && { name: keyIn, time };
  }

  undo(): void {
    this.move(this.past, this.undone);
  }

  redo(): void {
    this.move(this.undone, this.past);
  }

  private move(from: Pair[], to: Pair[]): void {
    const next = from.pop();
    if (!next) return;
    to.push(this.present);
    this.present = next;
    this.lastKey = undefined;
  }
}
