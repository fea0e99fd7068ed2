// A CodeMirror editor, which holds a text and its origin.

import { history, historyKeymap, isolateHistory, standardKeymap, undo } from "@codemirror/commands";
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
import { type Bytes, type Origin, keepsItsOrigin, originField, setOrigin } from "./origin";

/** In pixels. */
const ROOM_FOR_A_WORD = 60;

type Place = Pick<Label, "line" | "from" | "to">;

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
  /** The student has replaced the whole text, which came from `before`. */
  onOverwrite: (before: Origin) => void;
  /** An undo has brought back a text of another origin. */
  onRestore: () => void;
}

export class Editor {
  private readonly view: EditorView;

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
      keepsItsOrigin,
      EditorView.contentAttributes.of({ "aria-labelledby": `${name}-title`, tabindex: "0" }),
      // The page takes a dropped file, through the core's reader.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update) => this.report(update)),
    ];
    this.view = new EditorView({ doc: text, extensions, parent: byId(`${name}-editor`) });
  }

  get origin(): Origin {
    return this.view.state.field(originField);
  }

  get bytes(): Bytes {
    const { bytes, hasCrlf } = this.origin;
    const lineEnd = hasCrlf ? "\r\n" : "\n";
    return bytes ?? new TextEncoder().encode(this.view.state.doc.sliceString(0, undefined, lineEnd));
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** An empty file that was opened is something to judge, and an empty editor is not. */
  get isUnused(): boolean {
    return this.view.state.doc.length === 0 && this.origin.kind !== "file";
  }

  get line(): number {
    return this.view.state.doc.lineAt(this.view.state.selection.main.head).number;
  }

  lineText(line: number): string {
    return this.view.state.doc.line(Math.min(line, this.view.state.doc.lines)).text;
  }

  /** One step for undo. */
  replace(text: string, origin: Origin): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: setOrigin.of(origin),
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }

  undo(): void {
    undo(this.view);
  }

  focus(): void {
    this.view.focus();
    this.view.dom.scrollIntoView({ block: "nearest" });
  }

  /** Marks a line. It scrolls the editor and not the page, and never while the student types there. */
  point(place?: Place): void {
    const isThere = place && place.line <= this.view.state.doc.lines;
    const position = isThere ? this.range(place).from : null;
    const start = position === null ? null : this.view.state.doc.lineAt(position).from;
    this.view.dispatch({ effects: setPointed.of(start) });
    if (position === null || this.view.hasFocus) return;
    const { scrollDOM } = this.view;
    scrollDOM.scrollTop = this.view.lineBlockAt(position).top - scrollDOM.clientHeight / 2;
    // The line may not have been drawn yet.
    this.view.requestMeasure({
      read: () => this.distanceFromTheLeft(position),
      write(distance) {
        const isNear = distance < scrollDOM.clientWidth - ROOM_FOR_A_WORD;
        scrollDOM.scrollLeft = isNear ? 0 : distance - scrollDOM.clientWidth / 2;
      },
    });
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

  private distanceFromTheLeft(position: number): number {
    const { scrollDOM } = this.view;
    const edge = scrollDOM.getBoundingClientRect().left - scrollDOM.scrollLeft;
    const { doc } = this.view.state;
    return (this.view.coordsAtPos(Math.min(position, doc.length))?.left ?? edge) - edge;
  }

  private report(update: ViewUpdate): void {
    const before = update.startState;
    const originBefore = before.field(originField);
    if (!update.docChanged && originBefore === this.origin) {
      if (update.selectionSet) this.listeners.onCursor(this.line);
      return;
    }
    this.listeners.onEdit();
    const is = (event: string): boolean => update.transactions.some((change) => change.isUserEvent(event));
    const { from, to } = before.selection.main;
    const wasAllSelected = from === 0 && to === before.doc.length;
    // An editor cannot be changed while one reports a change.
    if (is("undo") && originBefore !== this.origin) {
      queueMicrotask(this.listeners.onRestore);
    } else if (wasAllSelected && (is("input") || is("delete"))) {
      queueMicrotask(() => this.listeners.onOverwrite(originBefore));
    }
  }

  private range({ line, from, to }: Place): { from: number; to: number } {
    const { doc } = this.view.state;
    const whole = doc.line(Math.min(line, doc.lines));
    // The reader does not count a byte-order mark that was pasted in.
    const start = whole.from + (line === 1 ? whole.text.search(/[^\ufeff]|$/) : 0);
    return { from: Math.min(start + from, whole.to), to: Math.min(start + to, whole.to) };
  }
}
