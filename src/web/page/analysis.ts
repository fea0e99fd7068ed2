// Keeps the answers on screen true to the two editors: an edit removes them, and asks the core again.

import type { About, FileName, Finding, Picture } from "./answers";
import { Cancelled, Core, Refusal } from "./core";
import { byId, element, empty, fill, prose } from "./dom";
import type { Editor } from "./editor";
import { causeList, comparisonTable, findingList, showRow } from "./findings";
import { drawPicture } from "./picture";
import type { Progress } from "./worker";

/** A worker takes a while to stop, so a key that cancels one waits for the next key. */
const MILLISECONDS_AFTER_CANCELLING = 60;
/** More text would make the page slow. Copy and Save give it all. */
const LONGEST_SHOWN_TRANSCRIPT = 1 << 20;
const BOXES = [
  "check-summary",
  "check",
  "causes",
  "findings",
  "notes",
  "comparison",
  "picture",
  "right",
  "right-notice",
];

export class Analysis {
  transcript: string | null = null;
  picture: Picture | null = null;
  private readonly core: Core;
  private timer?: number;
  private drawing: "not yet" | "idle" | "busy" = "not yet";

  constructor(
    module: ArrayBuffer,
    private readonly about: About,
    private readonly editors: Record<FileName, Editor>,
  ) {
    this.core = new Core(module, showProgress);
  }

  restart(): void {
    const delay = this.core.cancel() || this.timer !== undefined ? MILLISECONDS_AFTER_CANCELLING : 0;
    [this.transcript, this.picture, this.drawing] = [null, null, "not yet"];
    empty(BOXES.map((id) => byId(id)));
    showStatus("waiting", "Working…");
    showProgress({ stage: "starting", done: 0, total: 0 });
    this.showButtons();
    setBusy(true);
    // An editor cannot be changed while it reports a change.
    queueMicrotask(() => Object.values(this.editors).forEach((editor) => editor.underline([])));
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => {
      this.timer = undefined;
      this.analyse().then(
        () => this.finish(),
        (error: unknown) => this.fail(error),
      );
    }, delay);
  }

  followCursor(): void {
    this.draw().catch((error: unknown) => this.fail(error));
  }

  /** A cancelled call throws, so no step after an edit reaches the screen. */
  private async analyse(): Promise<void> {
    const { core, editors } = this;
    const list = (findings: Finding[]): ReturnType<typeof findingList> =>
      findingList(findings, (finding) => this.choose(finding));
    const checked = await core.call("check", editors.events.bytes);
    editors.events.underline(checked.findings);
    const hasFindings = checked.findings.length > 0;
    const link = Object.assign(element("a", checked.summary), { href: "#check" });
    fill(byId("check-summary"), element("b", "check: "), hasFindings ? link : checked.summary);
    fill(byId("check"), hasFindings && element("h3", "Mistakes in the events"), ...list(checked.findings));
    await core.call("ensureValid", editors.output.bytes);

    this.transcript = await core.call("run");
    const cut = this.transcript.lastIndexOf("\n", LONGEST_SHOWN_TRANSCRIPT) + 1;
    fill(byId("right"), this.transcript.slice(0, cut));
    fill(
      byId("right-notice"),
      cut < this.transcript.length && "Only its start is shown. Copy and Save give it all.",
    );
    this.showButtons();

    const judged = editors.output.isUnused ? null : await core.call("diff", editors.output.bytes);
    if (judged) {
      showStatus(judged.verdict, `: ${judged.gloss}`, judged.verdict);
      editors.output.underline([...judged.findings, ...judged.notes]);
      fill(byId("findings"), ...list(judged.findings));
      fill(byId("notes"), ...list(judged.notes));
      fill(byId("comparison"), ...comparisonTable(await core.call("compare")));
      showRow(byId("comparison"));
    } else {
      showStatus("waiting", "Paste or open the output of your program, and it will be judged here.");
    }
    this.drawing = "idle";
    await this.draw();
    if (judged) {
      const causes = await core.call("causes");
      fill(byId("causes"), ...causeList(causes));
      if (causes.notes.length > 0) fill(byId("notes"), ...list([...judged.notes, ...causes.notes]));
    }
  }

  private async draw(): Promise<void> {
    if (this.drawing !== "idle") return;
    this.drawing = "busy";
    let line;
    do {
      line = this.editors.events.line;
      this.picture = await this.core.call("picture", line);
    } while (line !== this.editors.events.line);
    const event = this.picture.line === null ? "" : this.editors.events.lineText(this.picture.line);
    fill(byId("picture"), ...drawPicture(this.picture, event));
    this.drawing = "idle";
    this.showButtons();
  }

  private choose({ labels }: Finding): void {
    const [event, output] = ["events", "output"].map((name) => labels.find(({ file }) => file === name));
    // The committee and the final report have no event.
    if (event || output)
      this.editors.events.select(event ?? { line: Infinity, from: Infinity, to: Infinity });
    if (output) {
      this.editors.output.select(output);
      showRow(byId("comparison"), output.line);
    }
    if (event || output) this.editors[output ? "output" : "events"].focus();
  }

  private showButtons(): void {
    const isOn = {
      copy: this.transcript,
      save: this.transcript,
      previous: this.picture?.previous,
      next: this.picture?.next,
    };
    // A disabled button would lose the keyboard's focus.
    Object.entries(isOn).forEach(([id, value]) => (byId(id).ariaDisabled = `${!value}`));
  }

  private fail(error: unknown): void {
    if (error instanceof Cancelled) return;
    const message = explain(error, this.about);
    // A verdict that has been given still holds.
    if (byId("status").className === "waiting") showStatus("stopped", message);
    else byId("notes").append(element("p", ...prose(message)));
    this.drawing = "not yet";
    this.finish();
  }

  private finish(): void {
    BOXES.forEach((id) => (byId(id).style.minHeight = ""));
    setBusy(false);
  }
}

export function explain(error: unknown, about: About): string {
  return error instanceof Refusal ? error.message : about.crash;
}

function setBusy(isBusy: boolean): void {
  byId("progress").hidden = !isBusy;
}

function showStatus(kind: string, text: string, verdict = ""): void {
  byId("status").className = kind;
  fill(byId("status"), verdict && element("strong", verdict), ...prose(text));
}

function showProgress({ stage, done, total }: Progress): void {
  const bar = byId<HTMLProgressElement>("bar");
  byId("stage").textContent = stage;
  if (total > 0) bar.value = done / total;
  else bar.removeAttribute("value");
}
