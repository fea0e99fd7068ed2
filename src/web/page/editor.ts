// A CodeMirror editor that remembers the bytes of the file that it shows.

import {
  history,
  historyKeymap,
  invertedEffects,
  isolateHistory,
  standardKeymap,
  undo,
} from "@codemirror/commands";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  type ViewUpdate,
  drawSelection,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { FileName, Finding, Label } from "./answers";
import { byId, element, prose } from "./dom";

export type Bytes = Uint8Array<ArrayBuffer>;

/** An opened file is judged by its bytes, encoding and all, until its text is changed. */
const setOpened = StateEffect.define<Bytes | null>();
const opened = StateField.define<Bytes | null>({
  create: () => null,
  update(bytes, change) {
    // An undo of several keys has an effect for each, and the oldest comes last.
    const last = change.effects.filter((effect) => effect.is(setOpened)).at(-1);
    return last ? last.value : change.docChanged ? null : bytes;
  },
});
const undoOpened = invertedEffects.of((change) => {
  const before = change.startState.field(opened);
  return before === change.state.field(opened) ? [] : [setOpened.of(before)];
});

/** The line that a finding or the picture is about. It is no selection, so no key erases it. */
const setPointed = StateEffect.define<number | null>();
const pointed = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, change) {
    const start = change.effects.filter((effect) => effect.is(setPointed)).at(-1)?.value;
    if (typeof start === "number") return Decoration.set(Decoration.line({ class: "pointed" }).range(start));
    return start === null || change.docChanged || change.selection ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

interface Listeners {
  onEdit: () => void;
  onCursor: (line: number) => void;
  /** The student has replaced the whole text, which was `before`. */
  onOverwrite: (before: string) => void;
  onUndo: () => void;
}

export class Editor {
  private readonly view: EditorView;
  /** Whether the last text that was loaded had Windows line ends, which edits then keep. */
  private hasCrlf = false;
  private reportsUndo = true;

  constructor(
    private readonly name: FileName,
    text: string,
    private readonly listeners: Listeners,
  ) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      highlightSpecialChars(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      drawSelection(),
      history({ minDepth: 10_000 }),
      keymap.of([...standardKeymap, ...historyKeymap]),
      pointed,
      opened,
      undoOpened,
      EditorView.contentAttributes.of({ "aria-labelledby": `${name}-title`, tabindex: "0" }),
      // The page takes a dropped file, through the core's reader.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update) => this.report(update)),
    ];
    this.view = new EditorView({ doc: text, extensions, parent: byId(`${name}-editor`) });
  }

  get bytes(): Bytes {
    const { state } = this.view;
    const lineEnd = this.hasCrlf ? "\r\n" : "\n";
    return state.field(opened) ?? new TextEncoder().encode(state.doc.sliceString(0, undefined, lineEnd));
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** An empty file that was opened is something to judge, and an empty editor is not. */
  get isUnused(): boolean {
    return this.view.state.doc.length === 0 && this.view.state.field(opened) === null;
  }

  /** Another object after each edit. */
  get version(): object {
    return this.view.state.field(opened) ?? this.view.state.doc;
  }

  get line(): number {
    return this.view.state.doc.lineAt(this.view.state.selection.main.head).number;
  }

  lineText(line: number): string {
    return this.view.state.doc.line(Math.min(line, this.view.state.doc.lines)).text;
  }

  /** One step for undo. */
  replace(text: string, hasCrlf: boolean, bytes: Bytes | null = null): void {
    this.hasCrlf = hasCrlf;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: setOpened.of(bytes),
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }

  undo(isReported = true): void {
    this.reportsUndo = isReported;
    undo(this.view);
    this.reportsUndo = true;
  }

  focus(): void {
    this.view.focus();
    this.view.dom.scrollIntoView({ block: "nearest" });
  }

  /** Marks a line. It scrolls the editor and not the page, and never while the student types there. */
  point(line?: number): void {
    const { doc } = this.view.state;
    const start = line !== undefined && line <= doc.lines ? doc.line(line).from : null;
    this.view.dispatch({ effects: setPointed.of(start) });
    if (start === null || this.view.hasFocus) return;
    const { scrollDOM } = this.view;
    scrollDOM.scrollTop = this.view.lineBlockAt(start).top - scrollDOM.clientHeight / 2;
  }

  clearMarks(): void {
    this.underline([]);
    this.point();
  }

  underline(findings: Finding[]): void {
    const diagnostics = findings.flatMap((finding): Diagnostic[] => {
      const label = finding.labels.find(({ file }) => file === this.name);
      if (!label) return [];
      const severity = finding.kind === "warning" ? "warning" : finding.kind === "note" ? "info" : "error";
      const renderMessage = (): Node =>
        element("div", element("p", ...prose(finding.message)), element("p", ...prose(finding.help)));
      return [{ ...this.range(label), severity, message: finding.message, renderMessage }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  private report(update: ViewUpdate): void {
    const before = update.startState;
    if (!update.docChanged && before.field(opened) === update.state.field(opened)) {
      if (update.selectionSet) this.listeners.onCursor(this.line);
      return;
    }
    this.listeners.onEdit();
    const is = (event: string): boolean => update.transactions.some((change) => change.isUserEvent(event));
    const { from, to } = before.selection.main;
    const wasAllSelected = from === 0 && to === before.doc.length;
    // An editor cannot be changed while one reports a change.
    if (is("undo") && this.reportsUndo) {
      queueMicrotask(this.listeners.onUndo);
    } else if (wasAllSelected && (is("input") || is("delete"))) {
      queueMicrotask(() => this.listeners.onOverwrite(before.doc.toString()));
    }
  }

  private range({ line, from, to }: Pick<Label, "line" | "from" | "to">): { from: number; to: number } {
    const { doc } = this.view.state;
    const whole = doc.line(Math.min(line, doc.lines));
    // The reader does not count a byte-order mark that was pasted in.
    const start = whole.from + (line === 1 ? whole.text.search(/[^\ufeff]|$/) : 0);
    return { from: Math.min(start + from, whole.to), to: Math.min(start + to, whole.to) };
  }
}
