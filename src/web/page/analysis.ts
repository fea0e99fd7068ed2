// Keeps the answers on screen true to the two editors: an edit removes them, and asks the core again.

import type { About, Destination, FileName, Finding, Judged, Label } from "./answers";
import { Cancelled, Core, explain } from "./core";
import { type Child, byId, element, empty, fill, prose, switchButton } from "./dom";
import type { Editor } from "./editor";
import { causeList, chooseRow, comparisonTable, findingList } from "./findings";
import { PicturePane } from "./picture_pane";
import { showView } from "./views";
import type { Progress } from "./worker";

/** A worker takes a while to stop, so a key that cancels one waits for the next key. */
const MILLISECONDS_AFTER_CANCELLING = 60;
/** More text would make the page slow. Copy and Save give it all. */
const LONGEST_SHOWN_TRANSCRIPT = 1 << 20;
const BOXES = [
  "check",
  "obstacle",
  "causes",
  "findings",
  "later-findings",
  "notes",
  "comparison",
  "comparison-notice",
  "picture",
  "right",
  "right-caveat",
  "right-notice",
];

const GOES_ON_FROM_YOUR_SETS =
  "The left side agrees with the findings, so it may go on from a wrong set of yours.";
const HAS_OTHER_SETS =
  "Your program chose other sets than these. The findings and the other views go on from yours, " +
  "so their later lines may differ from these.";

export class Analysis {
  transcript: string | null = null;
  readonly pane: PicturePane;
  private readonly core: Core;
  private timer?: number;
  /** The finding or the cause that every view follows. */
  private chosen: Destination | null = null;

  constructor(
    module: ArrayBuffer,
    private readonly about: About,
    private readonly editors: Record<FileName, Editor>,
  ) {
    this.core = new Core(module, showProgress);
    this.pane = new PicturePane(this.core, about, editors.events, (error) => this.fail(error));
  }

  restart(): void {
    const delay = this.clear() ? MILLISECONDS_AFTER_CANCELLING : 0;
    showStatus("waiting", "Working…");
    showProgress({ stage: "starting", done: 0, total: 0 });
    setBusy(true);
    this.timer = window.setTimeout(() => {
      this.timer = undefined;
      this.analyse().then(
        () => this.finish(),
        (error: unknown) => this.fail(error),
      );
    }, delay);
  }

  /** A file was not opened, so no verdict may pass for its own. */
  refuse(message: string): void {
    this.clear();
    showStatus("stopped", message);
    const again = element("button.plain", "Judge the texts in the editors again");
    again.onclick = (): void => this.restart();
    fill(byId("notes"), element("p", again));
    this.finish();
    byId("status").scrollIntoView({ block: "nearest" });
  }

  followCursor(line: number): void {
    // An editor cannot be changed while it reports a change.
    queueMicrotask(() => this.mark(null));
    this.pane.show({ moment: line });
  }

  goTo(moment?: number | null): void {
    if (!moment) return;
    this.mark(null);
    this.editors.events.point({ line: moment, from: 0, to: 0 });
    this.pane.show({ moment });
  }

  /** Returns whether there was work to stop. */
  private clear(): boolean {
    const wasBusy = this.core.cancel() || this.timer !== undefined;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.chosen = null;
    this.setTranscript(null);
    this.pane.clear();
    empty(BOXES.map((id) => byId(id)));
    // An editor cannot be changed while it reports a change.
    queueMicrotask(() => Object.values(this.editors).forEach((editor) => editor.clearMarks()));
    return wasBusy;
  }

  /** A cancelled call throws, so no step after an edit reaches the screen. */
  private async analyse(): Promise<void> {
    const { core, editors } = this;
    const checked = await core.call("check", editors.events.bytes);
    editors.events.underline(checked.findings);
    fill(byId("obstacle"), ...prose(checked.obstacle ?? ""));
    const title = checked.findings.length > 0 && element("h3", `In the input: ${checked.summary}`);
    fill(byId("check"), title, ...this.list(checked.findings));
    await core.call("ensureValid", editors.output.bytes);
    if (editors.events.isUnused) {
      return showStatus("waiting", "Paste, open or drop the input that your program read.");
    }

    this.showTranscript(await core.call("run"));
    this.pane.show({ moment: editors.events.line });
    const judged = editors.output.isUnused ? null : await core.call("diff", editors.output.bytes);
    if (judged) {
      this.showVerdict(judged);
    } else {
      showStatus("waiting", "Paste, open or drop the output of your program, and it will be judged here.");
    }
    await this.pane.start();
    if (!judged) return;
    fill(byId("comparison"), ...comparisonTable(await core.call("compare"), judged.verdict));
    this.markRow();
    const causes = await core.call("causes");
    fill(byId("causes"), ...causeList(causes, this.choose));
    if (causes.notes.length > 0) fill(byId("notes"), ...this.list([...judged.notes, ...causes.notes]));
  }

  private showTranscript(transcript: string): void {
    this.setTranscript(transcript);
    const cut = transcript.lastIndexOf("\n", LONGEST_SHOWN_TRANSCRIPT) + 1;
    fill(byId("right"), transcript.slice(0, cut));
    fill(
      byId("right-notice"),
      cut < transcript.length && "Only its start is shown. Copy and Save give it all.",
    );
  }

  private setTranscript(transcript: string | null): void {
    this.transcript = transcript;
    switchButton("copy", transcript !== null);
    switchButton("save", transcript !== null);
  }

  /** The cause comes between the first finding and the rest, so that the first never moves. */
  private showVerdict({ verdict, gloss, hasOtherSets, findings, notes }: Judged): void {
    showStatus(verdict, `: ${gloss}`, verdict);
    this.editors.output.underline([...findings, ...notes]);
    fill(byId("findings"), ...this.list(findings.slice(0, 1)));
    fill(byId("later-findings"), ...this.list(findings.slice(1)));
    fill(byId("notes"), ...this.list(notes));
    fill(byId("right-caveat"), hasOtherSets && HAS_OTHER_SETS);
    fill(byId("comparison-notice"), hasOtherSets && verdict === "wrong" && GOES_ON_FROM_YOUR_SETS);
    byId("verdict").scrollTop = 0;
    const [first] = findings;
    if (first) {
      this.mark(first, byId("findings").querySelector("li"));
      return this.pane.show({ moment: first.moment, subject: first.subject });
    }
    const tie = notes.find(({ moment }) => moment !== null);
    if (tie) this.pane.show({ moment: tie.moment });
  }

  private list(findings: Finding[]): Child[] {
    return findingList(findings, this.choose);
  }

  private readonly choose = (destination: Destination, item: HTMLElement): void => {
    const { labels, moment, subject } = destination;
    const isInComparison = !byId("comparison-view").hidden && labelIn("output", destination) !== undefined;
    let next = `${labels[0]?.file}-panel`;
    if (isInComparison) {
      next = "comparison";
    } else if (moment !== null) {
      showView("picture");
      next = "picture";
    }
    // The keyboard goes where the eyes do. On a phone, the views are below the findings, and the editors above.
    byId(next).focus({ preventScroll: true });
    byId(next).closest(".panel")?.scrollIntoView({ block: "start" });
    this.mark(destination, item);
    this.pane.show({ moment, subject, wasClicked: next === "picture" });
  };

  /** In the list, the editors and the table. `null` takes the marks away. */
  private mark(destination: Destination | null, item?: Element | null): void {
    if (!destination && !this.chosen) return;
    this.chosen = destination;
    byId("verdict").querySelector(".chosen")?.classList.remove("chosen");
    item?.classList.add("chosen");
    for (const name of ["events", "output"] as const) this.editors[name].point(labelIn(name, destination));
    this.markRow();
  }

  private markRow(): void {
    chooseRow(byId("comparison"), labelIn("output", this.chosen)?.line);
  }

  private fail(error: unknown): void {
    if (error instanceof Cancelled) return;
    const message = explain(error, this.about);
    // A verdict that has been given still holds.
    if (byId("status").className === "waiting") showStatus("stopped", message);
    else byId("notes").append(element("p", ...prose(message)));
    this.pane.stop();
    this.finish();
  }

  private finish(): void {
    BOXES.forEach((id) => (byId(id).style.minHeight = ""));
    setBusy(false);
  }
}

function labelIn(name: FileName, destination: Destination | null): Label | undefined {
  return destination?.labels.find(({ file }) => file === name);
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
