// What an editor knows of its text. It is part of the editor's state, so undo brings it back with the text.

import { invertedEffects } from "@codemirror/commands";
import { type Extension, StateEffect, StateField } from "@codemirror/state";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Origin {
  /** Any change makes it `typing`. */
  readonly kind: "example" | "file" | "seed" | "typing";
  /** To save it under. A changed file keeps its name. */
  readonly name: string;
  /** Whether it has Windows line ends. */
  readonly hasCrlf: boolean;
  /** An opened file is judged by its bytes, encoding and all, until its text is changed. */
  readonly bytes?: Bytes;
  /** What the other editor lost in the step that brought this text. Undo takes back both halves. */
  readonly partner?: Origin;
}

export const EXAMPLE: Origin = { kind: "example", name: "example.txt", hasCrlf: false };
export const NOTHING: Origin = { kind: "typing", name: "", hasCrlf: false };

export function changed({ kind, name, hasCrlf }: Origin): Origin {
  return { kind: "typing", name: kind === "example" ? "" : name, hasCrlf };
}

/** For the line above the editor. */
export function describe({ kind, name }: Origin): string {
  if (kind === "example") return "The assignment's example";
  if (kind !== "typing") return name;
  return name === "" ? "No file" : `${name} (changed)`;
}

export const setOrigin = StateEffect.define<Origin>();

export const originField = StateField.define<Origin>({
  create: () => ({ ...EXAMPLE }),
  update(origin, change) {
    // An undo of several keys has an effect for each, and the oldest comes last.
    const last = change.effects.filter((effect) => effect.is(setOrigin)).at(-1);
    if (last) return last.value;
    const isChangedAlready = origin.kind === "typing" && !origin.partner;
    return change.docChanged && !isChangedAlready ? changed(origin) : origin;
  },
});

const undoOrigin = invertedEffects.of((change) => {
  const before = change.startState.field(originField);
  return before === change.state.field(originField) ? [] : [setOrigin.of(before)];
});

export const keepsItsOrigin: Extension = [originField, undoOrigin];
