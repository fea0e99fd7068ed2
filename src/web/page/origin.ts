// A text in an editor, and what is known of where it came from.

import { Text } from "@codemirror/state";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Origin {
  /** Any change makes it `typing`. */
  readonly kind: "example" | "file" | "seed" | "typing";
  /** To save it under. A changed file keeps its name. */
  readonly name: string;
  /** Whether it has Windows line ends. */
  readonly hasCrlf: boolean;
  /** An opened or fixed file is judged by its bytes, encoding and all, until its text is changed. */
  readonly bytes?: Bytes;
  /** The same for all versions of one text. */
  readonly text: symbol;
}

export interface Contents {
  readonly doc: Text;
  readonly origin: Origin;
}

export const EMPTY: Contents = {
  doc: Text.empty,
  origin: { kind: "typing", name: "", hasCrlf: false, text: Symbol() },
};

export function contentsOf(text: string, origin: Origin): Contents {
  return { doc: Text.of(text.split("\n")), origin };
}

export function example(text: string): Contents {
  return contentsOf(text, { kind: "example", name: "example.txt", hasCrlf: false, text: Symbol() });
}

export function changed({ kind, name, hasCrlf, text }: Origin): Origin {
  return { kind: "typing", name: kind === "example" ? "" : name, hasCrlf, text };
}

export function bytesOf({ doc, origin }: Contents): Bytes {
  const lineEnd = origin.hasCrlf ? "\r\n" : "\n";
  return origin.bytes ?? new TextEncoder().encode(doc.sliceString(0, undefined, lineEnd));
}

/** An empty file that was opened is something to judge, and an empty editor is not. */
export function isUnused({ doc, origin }: Contents): boolean {
  return doc.length === 0 && origin.kind !== "file";
}

/** For the line above the editor. */
export function describe({ kind, name }: Origin): string {
  if (kind === "example") return "The assignment's example";
  if (kind !== "typing") return name;
  return name === "" ? "No file" : `${name} (changed)`;
}
