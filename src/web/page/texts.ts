// The two editors, and every way in which a whole text comes into them or leaves them.

import type { About, Decoded, FileName, NewText } from "./answers";
import { type Core, explain } from "./core";
import { byId, notify, save, switchButton } from "./dom";
import { type Edit, Editor } from "./editor";
import { History, type Pair } from "./history";
import { type Contents, EMPTY, type Origin, bytesOf, changed, contentsOf, describe, example } from "./origin";

export const NAMES = ["events", "output"] as const;
const MOST_SEEDS = 1_000_000;
const UNREADABLE = "The browser could not read it.";

interface Listeners {
  onEdit: () => void;
  onCursor: (line: number) => void;
  onRefusal: (message: string) => void;
}

/** How a file came: by an editor's button, dropped on an editor, or dropped anywhere else. */
export type Arrival = "chosen" | "dropped on" | "dropped elsewhere";

interface Opened extends Decoded {
  contents: Contents;
}

export class Texts {
  readonly editors: Record<FileName, Editor>;
  /** Whether the student has typed or pasted anything. We cannot know whether it was then saved. */
  hasTyped = false;
  private readonly history: History;
  /** What the editors hold. It is the history's present, once `show` has run. */
  private shown: Pair;
  private lastOpening: Promise<void> = Promise.resolve();

  constructor(
    private readonly reader: Core,
    private readonly about: About,
    private readonly listeners: Listeners,
  ) {
    this.shown = { events: example(about.events), output: example(about.output) };
    this.history = new History(this.shown);
    const editor = (name: FileName): Editor =>
      new Editor(name, this.shown[name].doc, {
        onEdit: (edit): void => this.edited(name, edit),
        onCursor: name === "events" ? listeners.onCursor : (): void => {},
      });
    this.editors = { events: editor("events"), output: editor("output") };
    this.showOrigins();
  }

  get pair(): Pair {
    return this.history.present;
  }

  undo(): void {
    this.history.undo();
    this.show();
  }

  redo(): void {
    this.history.redo();
    this.show();
  }

  /** `near` is the editor for a file whose contents do not say otherwise. */
  open(files: File[], near: FileName, how: Arrival): Promise<void> {
    // In turn, so that the last file given is the one that stays.
    this.lastOpening = this.lastOpening.then(async () => {
      if (files.length === 0) return;
      if (files.length > 2)
        return this.listeners.onRefusal("Give two files at most: an input and an output.");
      const opened: Opened[] = [];
      for (const file of files) {
        try {
          const bytes = new Uint8Array(await file.slice(0, this.about.largestFile + 1).arrayBuffer());
          const decoded = await this.reader.call("decode", bytes, near === "events");
          const contents = withOrigin(decoded.file, { kind: "file", name: file.name, bytes });
          opened.push({ ...decoded, contents });
        } catch (error) {
          const reason = error instanceof DOMException ? UNREADABLE : explain(error, this.about);
          return this.listeners.onRefusal(`\`${file.name}\` was not opened. ${reason}`);
        }
      }
      this.place(opened, near, how);
    });
    return this.lastOpening;
  }

  loadExample(): void {
    const loaded: Partial<Record<FileName, Contents>> = {};
    for (const name of NAMES) {
      if (this.pair[name].origin.kind !== "example") loaded[name] = example(this.about[name]);
    }
    if (loaded.events || loaded.output) this.load(loaded);
  }

  async loadRandom(): Promise<void> {
    const seed = Math.ceil(Math.random() * MOST_SEEDS);
    try {
      const input = await this.reader.call("randomInput", seed);
      this.load({ events: withOrigin(input, { kind: "seed", name: `input-${seed}.txt` }), output: EMPTY });
      notify("events", input.notice);
    } catch (error) {
      notify("events", explain(error, this.about));
    }
  }

  async fix(): Promise<void> {
    const { events } = this.pair;
    try {
      const { file, withItsLineEnds } = await this.reader.call("fix", bytesOf(events));
      if (events !== this.pair.events) return;
      const bytes = new TextEncoder().encode(withItsLineEnds);
      this.load({ events: withOrigin(file, { ...changed(events.origin), bytes }) });
      this.editors.events.focus();
      notify("events", file.notice);
    } catch (error) {
      notify("events", explain(error, this.about));
    }
  }

  async saveInput(): Promise<void> {
    const { events } = this.pair;
    const bytes = bytesOf(events);
    save(events.origin.name || "input.txt", bytes);
    // What is too large to check has been saved all the same.
    const checked = await this.reader.call("check", bytes).catch(() => null);
    if (events !== this.pair.events) return;
    notify("events", checked?.obstacle ? `Saved as it is. ${checked.obstacle}` : "");
  }

  private place([first, second]: Opened[], near: FileName, how: Arrival): void {
    if (!first) return;
    if (!second) {
      const goesByContents = how === "dropped elsewhere" || (how === "dropped on" && first.isPlain);
      const name = goesByContents ? (first.holds ?? near) : near;
      this.load(this.alone(name, first.contents));
      if (how === "dropped on" && name !== near) {
        const kind = name === "events" ? "an input" : "an output";
        notify(name, `\`${first.contents.origin.name}\` is ${kind}, so it was opened here.`);
      }
      return;
    }
    if (first.holds === second.holds) {
      return this.listeners.onRefusal("Which is the input, and which the output? Open them one at a time.");
    }
    const isInOrder = first.holds === "events" || second.holds === "output";
    const [events, output] = isInOrder ? [first, second] : [second, first];
    this.load({ events: events.contents, output: output.contents });
  }

  /** A whole new text for one editor. The example's output has nothing to do with a new input. */
  private alone(name: FileName, contents: Contents): Partial<Pair> {
    const dropsOutput = name === "events" && this.pair.output.origin.kind === "example";
    return dropsOutput ? { events: contents, output: EMPTY } : { [name]: contents };
  }

  private load(loaded: Partial<Pair>): void {
    for (const name of NAMES) this.editors[name].isAtWork = false;
    this.history.add({ ...this.pair, ...loaded });
    this.show();
  }

  private edited(name: FileName, { doc, replacesAll, isKey }: Edit): void {
    this.hasTyped = true;
    const origin = replacesAll ? { ...EMPTY.origin, text: Symbol() } : changed(this.pair[name].origin);
    const contents = { doc, origin };
    const loaded = replacesAll ? this.alone(name, contents) : { [name]: contents };
    this.history.add({ ...this.pair, ...loaded }, isKey && !replacesAll ? name : undefined);
    this.show(name);
  }

  /** Brings the page to the history's present. The editor `edited` has it already. */
  private show(edited?: FileName): void {
    const before = this.shown;
    this.shown = this.pair;
    if (before === this.shown) return;
    for (const name of NAMES) {
      const { doc, origin } = this.shown[name];
      if (this.shown[name] === before[name]) continue;
      notify(name, "");
      if (name !== edited) this.editors[name].hold(doc, origin.text === before[name].origin.text);
    }
    this.showOrigins();
    this.listeners.onEdit();
  }

  private showOrigins(): void {
    for (const name of NAMES) {
      const { origin } = this.pair[name];
      const line = byId(`${name}-name`);
      line.textContent = describe(origin);
      line.translate = origin.kind === "example" || origin.name === "";
    }
    switchButton("undo", this.history.canUndo);
    switchButton("redo", this.history.canRedo);
    const note = byId("example-note");
    note.hidden = this.pair.events.origin.kind !== "example";
    note.textContent =
      this.pair.output.origin.kind === "example"
        ? "This is the assignment's example, with one mistake in the output."
        : "The input is the assignment's example.";
  }
}

function withOrigin({ text, hasCrlf }: NewText, origin: Omit<Origin, "hasCrlf" | "text">): Contents {
  return contentsOf(text, { text: Symbol(), ...origin, hasCrlf });
}
