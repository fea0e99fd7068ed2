// The two editors, and every way in which a whole text comes into them or leaves them.

import type { About, FileName, NewText } from "./answers";
import { type Core, explain } from "./core";
import { byId, notify, save } from "./dom";
import { Editor } from "./editor";
import { EXAMPLE, NOTHING, type Origin, changed, describe } from "./origin";

export const NAMES = ["events", "output"] as const;
const OTHER = { events: "output", output: "events" } as const;
const MOST_SEEDS = 1_000_000;
const UNREADABLE = "The browser could not read it.";

interface Listeners {
  onEdit: () => void;
  onCursor: (line: number) => void;
  onRefusal: (message: string) => void;
}

interface Loaded {
  text: string;
  origin: Origin;
  notice?: string;
  /** What it seems to be. */
  holds?: FileName | null;
}

const EMPTY: Loaded = { text: "", origin: NOTHING };

export class Texts {
  readonly editors: Record<FileName, Editor>;
  /** Typed texts that something was loaded over. Only undo still has them. */
  private readonly replaced = new Set<string>();
  private readonly saved = new Set<string>();
  private lastOpening: Promise<void> = Promise.resolve();
  private inputEdits = 0;

  constructor(
    private readonly reader: Core,
    private readonly about: About,
    private readonly listeners: Listeners,
  ) {
    const editor = (name: FileName): Editor =>
      new Editor(name, about[name], {
        onEdit: (): void => this.edited(name),
        onCursor: name === "events" ? listeners.onCursor : (): void => {},
        onOverwrite: (before): void => this.dropExampleOutput(name, before),
        onRestore: (): void => this.restored(name),
      });
    this.editors = { events: editor("events"), output: editor("output") };
    this.showOrigins();
  }

  hasUnsavedWork(): boolean {
    const typed = [...this.replaced];
    for (const { origin, text } of Object.values(this.editors)) {
      if (origin.kind === "typing") typed.push(text);
    }
    return typed.some((text) => text.trim() !== "" && !this.saved.has(text));
  }

  /** A dropped file goes where its contents say, and so do two files. `near` is for any other. */
  open(files: File[], near: FileName, how: "chosen" | "dropped"): Promise<void> {
    // In turn, so that the last file given is the one that stays.
    this.lastOpening = this.lastOpening.then(async () => {
      if (files.length === 0) return;
      if (files.length > 2)
        return this.listeners.onRefusal("Give two files at most: an input and an output.");
      const loaded: Loaded[] = [];
      for (const file of files) {
        try {
          const bytes = new Uint8Array(await file.slice(0, this.about.largestFile + 1).arrayBuffer());
          const decoded = await this.reader.call("decode", bytes);
          loaded.push(withOrigin(decoded, { kind: "file", name: file.name, bytes }));
        } catch (error) {
          const reason = error instanceof DOMException ? UNREADABLE : explain(error, this.about);
          return this.listeners.onRefusal(`\`${file.name}\` was not opened. ${reason}`);
        }
      }
      this.place(loaded, near, how);
    });
    return this.lastOpening;
  }

  loadExample(): void {
    const loaded: Partial<Record<FileName, Loaded>> = {};
    for (const name of NAMES) {
      if (this.editors[name].origin.kind === "example") continue;
      loaded[name] = { text: this.about[name], origin: EXAMPLE };
    }
    this.load(loaded);
  }

  async loadRandom(): Promise<void> {
    const seed = Math.ceil(Math.random() * MOST_SEEDS);
    try {
      const input = await this.reader.call("randomInput", seed);
      const events = withOrigin(input, { kind: "seed", name: `input-${seed}.txt` });
      this.load(this.editors.output.isUnused ? { events } : { events, output: EMPTY });
    } catch (error) {
      notify("events", explain(error, this.about));
    }
  }

  async fix(): Promise<void> {
    const editor = this.editors.events;
    const { inputEdits } = this;
    try {
      const { text, hasCrlf, notice } = await this.reader.call("fix", editor.bytes);
      if (inputEdits !== this.inputEdits) return;
      editor.replace(text, { ...changed(editor.origin), hasCrlf });
      editor.focus();
      notify("events", notice);
    } catch (error) {
      notify("events", explain(error, this.about));
    }
  }

  async saveInput(): Promise<void> {
    const { text, bytes, origin } = this.editors.events;
    const { inputEdits } = this;
    save(origin.name || "input.txt", bytes);
    this.saved.add(text);
    // What is too large to check has been saved all the same.
    const checked = await this.reader.call("check", bytes).catch(() => null);
    if (inputEdits !== this.inputEdits) return;
    notify("events", checked?.obstacle ? `Saved as it is. ${checked.obstacle}` : "");
  }

  private place([first, second]: Loaded[], near: FileName, how: "chosen" | "dropped"): void {
    if (!first) return;
    if (!second) {
      const name = how === "dropped" ? (first.holds ?? near) : near;
      const before = this.editors[name].origin;
      this.load({ [name]: first });
      return this.dropExampleOutput(name, before);
    }
    if (first.holds === second.holds) {
      return this.listeners.onRefusal("Which is the input, and which the output? Open them one at a time.");
    }
    const isInOrder = first.holds === "events" || second.holds === "output";
    this.load(isInOrder ? { events: first, output: second } : { events: second, output: first });
  }

  private load(loaded: Partial<Record<FileName, Loaded>>): void {
    const before = { events: this.editors.events.origin, output: this.editors.output.origin };
    for (const name of NAMES) {
      const one = loaded[name];
      if (!one) continue;
      const editor = this.editors[name];
      if (editor.origin.kind === "typing") this.replaced.add(editor.text);
      const partner = loaded[OTHER[name]] && before[OTHER[name]];
      editor.replace(one.text, { ...one.origin, partner });
      notify(name, one.notice ?? "");
    }
  }

  /** The example's output has nothing to do with a new input. `before` is what the named editor has lost. */
  private dropExampleOutput(name: FileName, before: Origin): void {
    const { output } = this.editors;
    if (name === "events" && output.origin.kind === "example") {
      output.replace("", { ...NOTHING, partner: before });
    }
  }

  private restored(name: FileName): void {
    const other = this.editors[OTHER[name]];
    if (other.origin.partner === this.editors[name].origin) other.undo();
  }

  private edited(name: FileName): void {
    if (name === "events") this.inputEdits++;
    notify(name, "");
    this.showOrigins();
    this.listeners.onEdit();
  }

  private showOrigins(): void {
    for (const name of NAMES) {
      const { origin } = this.editors[name];
      const line = byId(`${name}-name`);
      line.textContent = describe(origin);
      line.translate = origin.kind === "example" || origin.name === "";
    }
    const note = byId("example-note");
    note.hidden = this.editors.events.origin.kind !== "example";
    note.textContent =
      this.editors.output.origin.kind === "example"
        ? "This is the assignment's example, with one mistake in the output."
        : "The input is the assignment's example.";
  }
}

function withOrigin({ text, hasCrlf, holds, notice }: NewText, origin: Omit<Origin, "hasCrlf">): Loaded {
  return { text, holds, notice, origin: { ...origin, hasCrlf } };
}
