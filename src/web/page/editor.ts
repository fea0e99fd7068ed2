// A CodeMirror editor. `texts.ts` decides what it holds, and `views.ts` what it marks.

import { standardKeymap } from "@codemirror/commands";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField, type Text, Transaction } from "@codemirror/state";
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
import type { FileName, Finding, Label, Spot } from "./answers";
import { byId, element, gapClass, prose } from "./dom";

/** In pixels. */
const ROOM_FOR_A_WORD = 60;

type Span = Pick<Label, "line" | "from" | "to">;

/** The chosen place. It is no selection, so no key erases it. */
const setPointed = StateEffect.define<DecorationSet>();
const pointed = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, change) {
    const set = change.effects.find((effect) => effect.is(setPointed));
    return set?.value ?? (change.docChanged ? Decoration.none : marks);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** What the student did to the text. */
export interface Edit {
  doc: Text;
  /** Whether nothing but white space is left of the text before it. */
  replacesAll: boolean;
  /** It was not a paste, a cut or a drop. */
  isKey: boolean;
}

interface Listeners {
  onEdit: (edit: Edit) => void;
  onCursor: (line: number) => void;
}

export class Editor {
  /** Whether the student last typed here, or moved the cursor, and did not give a whole text. */
  isAtWork = false;
  private readonly view: EditorView;

  constructor(
    private readonly name: FileName,
    doc: Text,
    private readonly listeners: Listeners,
  ) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      highlightSpecialChars(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      drawSelection(),
      keymap.of(standardKeymap),
      pointed,
      EditorView.contentAttributes.of({ "aria-labelledby": `${name}-title`, tabindex: "0" }),
      // The page takes a dropped file, through the core's reader.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update) => this.report(update)),
    ];
    this.view = new EditorView({ doc, extensions, parent: byId(`${name}-editor`) });
  }

  get line(): number {
    return this.view.state.doc.lineAt(this.view.state.selection.main.head).number;
  }

  lineText(line: number): string {
    return this.view.state.doc.line(Math.min(line, this.view.state.doc.lines)).text;
  }

  /** Another version of the same text leaves the cursor where they differ. A new text opens at its start. */
  hold(doc: Text, isSameText: boolean): void {
    const old = this.view.state.doc;
    const { start, end } = isSameText ? commonEnds(old.toString(), doc.toString()) : { start: 0, end: 0 };
    this.isAtWork = isSameText;
    this.view.dispatch({
      changes: { from: start, to: old.length - end, insert: doc.slice(start, doc.length - end) },
      selection: { anchor: isSameText ? doc.length - end : 0 },
      scrollIntoView: true,
    });
  }

  putCursor(span: Span): void {
    this.view.dispatch({ selection: { anchor: this.range(span).from } });
    this.isAtWork = false;
  }

  focus(): void {
    this.view.focus();
    this.view.dom.scrollIntoView({ block: "nearest" });
  }

  /** Marks a line, and scrolls the editor to that column. It stays still while the student works there. */
  point(spot: Spot | null, column = 0): void {
    if (!spot) return this.view.dispatch({ effects: setPointed.of(Decoration.none) });
    const { doc } = this.view.state;
    const position = this.range({ line: spot.line, from: column, to: column }).from;
    const mark = Decoration.line({ class: `pointed ${gapClass(spot, doc.lines)}` });
    this.view.dispatch({ effects: setPointed.of(Decoration.set(mark.range(doc.lineAt(position).from))) });
    if (this.isAtWork && this.view.hasFocus) return;
    const { scrollDOM } = this.view;
    const middle = (): number =>
      this.view.lineBlockAt(Math.min(position, this.view.state.doc.length)).top - scrollDOM.clientHeight / 2;
    scrollDOM.scrollTop = middle();
    // The line may not have been drawn yet, and the editor may first scroll to a new text's cursor.
    requestAnimationFrame(() => {
      scrollDOM.scrollTop = middle();
      this.scrollSideways(position);
    });
  }

  private scrollSideways(position: number): void {
    const { scrollDOM } = this.view;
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
    this.point(null);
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
    const events = update.transactions.map((change) => change.annotation(Transaction.userEvent));
    const event = events.find((name) => name !== undefined);
    if (event === undefined) return;
    if (!update.docChanged) {
      this.isAtWork = true;
      if (update.selectionSet) this.listeners.onCursor(this.line);
      return;
    }
    const { doc } = update.state;
    const { from, to } = update.startState.selection.main;
    const old = update.startState.doc;
    const replacesAll =
      (isBlank(old, 0, from) && isBlank(old, to, old.length)) || isBlank(doc, 0, doc.length);
    const isWholeText = replacesAll && doc.lines > 2;
    this.isAtWork = !isWholeText;
    const isKey = !isWholeText && !/paste|cut|drop/.test(event);
    this.listeners.onEdit({ doc, replacesAll, isKey });
  }

  private range({ line, from, to }: Span): { from: number; to: number } {
    const { doc } = this.view.state;
    const whole = doc.line(Math.min(line, doc.lines));
    // The reader does not count a byte-order mark that was pasted in.
    const start = whole.from + (line === 1 ? whole.text.search(/[^\ufeff]|$/) : 0);
    return { from: Math.min(start + from, whole.to), to: Math.min(start + to, whole.to) };
  }
}

/** A selection by the mouse often leaves out the last line end. */
function isBlank(doc: Text, from: number, to: number): boolean {
  for (const piece of doc.iterRange(from, to)) {
    if (piece.trim() !== "") return false;
  }
  return true;
}

/** How many characters two texts share at their start, and then at their end. */
function commonEnds(one: string, other: string): { start: number; end: number } {
  const shorter = Math.min(one.length, other.length);
  let start = 0;
  while (start < shorter && one[start] === other[start]) start++;
  let end = 0;
  while (start + end < shorter && one.at(-1 - end) === other.at(-1 - end)) end++;
  return { start, end };
}
