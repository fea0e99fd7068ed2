// The two editors, and every way in which a whole text comes into them or leaves them.

import type { About, FileName, NewText } from "./answers";
import { type Core, explain } from "./core";
import { byId, notify, save } from "./dom";
import { type Bytes, Editor } from "./editor";

export const NAMES = ["events", "output"] as const;
const OTHER = { events: "output", output: "events" } as const;
const MOST_SEEDS = 1_000_000;

interface Listeners {
  onEdit: () => void;
  onCursor: (line: number) => void;
  onRefusal: (message: string) => void;
}

interface Loaded extends NewText {
  /** Those of its file, if it has one. */
  bytes?: Bytes;
  /** Unless it has one, it is the student's own work. */
  fileName?: string;
}

/** Both texts, before and after a step that changed both. One undo takes it back. */
interface JointStep {
  before: Record<FileName, string>;
  after: Record<FileName, string>;
}

export class Texts {
  readonly editors: Record<FileName, Editor>;
  /** The texts that exist outside the page too, with the names to save them under. */
  private readonly fileNames = new Map<string, string>();
  private readonly jointSteps: JointStep[] = [];
  private lastOpening: Promise<void> = Promise.resolve();

  constructor(
    private readonly reader: Core,
    private readonly about: About,
    private readonly listeners: Listeners,
  ) {
    const editor = (name: FileName): Editor =>
      new Editor(name, about[name], {
        onEdit: (): void => this.edited(name),
        onCursor: name === "events" ? listeners.onCursor : (): void => {},
        onOverwrite: (before): void => this.overwritten(name, before),
        onUndo: (): void => this.undone(name),
      });
    this.editors = { events: editor("events"), output: editor("output") };
    for (const name of NAMES) this.fileNames.set(about[name], "example.txt");
    this.showExampleNote();
  }

  hasUnsavedWork(): boolean {
    return NAMES.some((name) => {
      const { text } = this.editors[name];
      return text.trim() !== "" && !this.fileNames.has(text);
    });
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
          loaded.push({ ...(await this.reader.call("decode", bytes)), bytes, fileName: file.name });
        } catch (error) {
          const reason = error instanceof DOMException ? error.message : explain(error, this.about);
          return this.listeners.onRefusal(`\`${file.name}\` was not opened. ${reason}`);
        }
      }
      this.place(loaded, near, how);
    });
    return this.lastOpening;
  }

  loadExample(): void {
    this.load({ events: plain(this.about.events), output: plain(this.about.output) });
  }

  async loadRandom(): Promise<void> {
    const seed = Math.ceil(Math.random() * MOST_SEEDS);
    try {
      const input = await this.reader.call("randomInput", seed);
      this.load({ events: { ...input, fileName: `input-${seed}.txt` }, output: plain("") });
    } catch (error) {
      notify("events", explain(error, this.about));
    }
  }

  async fix(): Promise<void> {
    const editor = this.editors.events;
    const { version } = editor;
    try {
      const fixed = await this.reader.call("fix", editor.bytes);
      if (version !== editor.version) return;
      editor.replace(fixed.text, fixed.hasCrlf);
      editor.focus();
      notify("events", fixed.notice);
    } catch (error) {
      notify("events", explain(error, this.about));
    }
  }

  /** `obstacle` says why a C program cannot read it, if it cannot. */
  saveInput(obstacle: string | null): void {
    const { text, bytes } = this.editors.events;
    const fileName = this.fileNames.get(text) ?? "input.txt";
    save(fileName, bytes);
    this.fileNames.set(text, fileName);
    notify("events", obstacle ? `Saved as it is. ${obstacle}` : "");
  }

  private place([first, second]: Loaded[], near: FileName, how: "chosen" | "dropped"): void {
    if (!first) return;
    if (!second) {
      const name = how === "dropped" ? (first.holds ?? near) : near;
      const example = this.isLeftOver(OTHER[name], first.text) ? { [OTHER[name]]: plain("") } : {};
      return this.load({ ...example, [name]: first });
    }
    if (first.holds === second.holds) {
      return this.listeners.onRefusal("Which is the input, and which the output? Open them one at a time.");
    }
    const isInOrder = first.holds === "events" || second.holds === "output";
    this.load(isInOrder ? { events: first, output: second } : { events: second, output: first });
  }

  /** Whether the editor has the example's text, which has nothing to do with the other's new one. */
  private isLeftOver(name: FileName, otherText: string): boolean {
    if (this.editors[name].text !== this.about[name] || otherText === "") return false;
    const ofExample = new Set(this.about[OTHER[name]].split("\n"));
    const lines = otherText.split("\n").filter((line) => line.trim() !== "");
    const shared = lines.filter((line) => ofExample.has(line.trim()));
    // An output of the student's own for the example's input has most of the example's lines.
    return name === "output" || 3 * shared.length < lines.length;
  }

  private load(loaded: Partial<Record<FileName, Loaded>>): void {
    const before = this.both();
    for (const name of NAMES) {
      const one = loaded[name];
      if (!one || (one.text === "" && !one.bytes && this.editors[name].isUnused)) continue;
      this.editors[name].replace(one.text, one.hasCrlf, one.bytes);
      if (one.fileName) this.fileNames.set(one.text, one.fileName);
      notify(name, one.notice);
    }
    if (loaded.events && loaded.output) this.jointSteps.push({ before, after: this.both() });
  }

  /** The student typed or pasted over the whole text, which was `before`. */
  private overwritten(name: FileName, before: string): void {
    const other = OTHER[name];
    const isInputEmptied = name === "events" && this.editors.events.text === "";
    const isOtherLeftOver = isInputEmptied
      ? this.editors.output.text === this.about.output
      : this.isLeftOver(other, this.editors[name].text);
    if (!isOtherLeftOver) return;
    const texts = { ...this.both(), [name]: before };
    this.editors[other].replace("", false);
    this.jointSteps.push({ before: texts, after: this.both() });
  }

  private undone(name: FileName): void {
    const step = this.jointSteps.at(-1);
    const other = OTHER[name];
    if (!step || this.editors[name].text !== step.before[name]) return;
    this.jointSteps.pop();
    const { text } = this.editors[other];
    if (text === step.after[other] && text !== step.before[other]) this.editors[other].undo(false);
  }

  private edited(name: FileName): void {
    notify(name, "");
    this.showExampleNote();
    this.listeners.onEdit();
  }

  private showExampleNote(): void {
    const note = byId("example-note");
    note.hidden = this.editors.events.text !== this.about.events;
    note.textContent =
      this.editors.output.text === this.about.output
        ? "This is the assignment's example, with one mistake in the output."
        : "The input is the assignment's example.";
  }

  private both(): Record<FileName, string> {
    return { events: this.editors.events.text, output: this.editors.output.text };
  }
}

function plain(text: string): Loaded {
  return { text, hasCrlf: false, holds: null, notice: "" };
}
