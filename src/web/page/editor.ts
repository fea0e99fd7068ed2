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
  EditorView,
  drawSelection,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { FileName, Finding, Label } from "./answers";
import { byId, element, prose } from "./dom";

type Bytes = Uint8Array<ArrayBuffer>;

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

export class Editor {
  private readonly view: EditorView;

  constructor(
    private readonly name: FileName,
    text: string,
    onEdit: () => void,
    onCursor: () => void = () => {},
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
      opened,
      undoOpened,
      EditorView.contentAttributes.of({ "aria-labelledby": `${name}-title`, tabindex: "0" }),
      // The panel takes a dropped file, through the core's reader.
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged || update.startState.field(opened) !== update.state.field(opened)) onEdit();
        else if (update.selectionSet) onCursor();
      }),
    ];
    this.view = new EditorView({ doc: text, extensions, parent: byId(`${name}-editor`) });
  }

  get bytes(): Bytes {
    return this.view.state.field(opened) ?? new TextEncoder().encode(this.view.state.doc.toString());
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
  replace(text: string, bytes: Bytes | null = null): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: setOpened.of(bytes),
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

  /** Scrolls the editor, and not the page around it. */
  select(place: Pick<Label, "line" | "from" | "to">): void {
    const { from, to } = this.range(place);
    this.view.dispatch({ selection: { anchor: to, head: from } });
    const { scrollDOM, defaultCharacterWidth } = this.view;
    scrollDOM.scrollTop = this.view.lineBlockAt(from).top - scrollDOM.clientHeight / 2;
    scrollDOM.scrollLeft = place.from * defaultCharacterWidth - scrollDOM.clientWidth / 2;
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

  private range({ line, from, to }: Pick<Label, "line" | "from" | "to">): { from: number; to: number } {
    const { doc } = this.view.state;
    const whole = doc.line(Math.min(line, doc.lines));
    // The reader does not count a byte-order mark that was pasted in.
    const start = whole.from + (line === 1 ? whole.text.search(/[^\ufeff]|$/) : 0);
    return { from: Math.min(start + from, whole.to), to: Math.min(start + to, whole.to) };
  }
}
