// Keeps the answers on screen true to the two editors: an edit removes them, and asks the core again.

import type { About, FileName, Finding, Judged, Picture } from "./answers";
import { Cancelled, Core, explain } from "./core";
import { type Child, byId, element, empty, fill, prose } from "./dom";
import type { Editor } from "./editor";
import { causeList, chooseRow, comparisonTable, findingList } from "./findings";
import { drawPicture, pictureTitle } from "./picture";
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
  "picture",
  "right",
  "right-notice",
];

/** What the picture should show. */
interface Target {
  moment: number;
  /** The id from which to follow the committee, if not the winner's. */
  start?: string;
}

export class Analysis {
  transcript: string | null = null;
  picture: Picture | null = null;
  /** Why a C program cannot read the input, if it cannot. */
  obstacle: string | null = null;
  private readonly core: Core;
  private timer?: number;
  private target: Target = { moment: 1 };
  private drawing: "not yet" | "idle" | "busy" = "not yet";

  constructor(
    module: ArrayBuffer,
    private readonly about: About,
    private readonly editors: Record<FileName, Editor>,
  ) {
    this.core = new Core(module, showProgress);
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

  show(moment: number, start?: string): void {
    this.target = { moment, start };
    this.draw().catch((error: unknown) => this.fail(error));
  }

  goTo(moment?: number | null): void {
    if (!moment) return;
    this.editors.events.point(moment);
    this.show(moment);
  }

  /** Returns whether there was work to stop. */
  private clear(): boolean {
    const wasBusy = this.core.cancel() || this.timer !== undefined;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.transcript = null;
    this.picture = null;
    this.obstacle = null;
    this.drawing = "not yet";
    empty(BOXES.map((id) => byId(id)));
    fill(byId("moment"), "The year");
    this.showButtons();
    // An editor cannot be changed while it reports a change.
    queueMicrotask(() => Object.values(this.editors).forEach((editor) => editor.clearMarks()));
    return wasBusy;
  }

  /** A cancelled call throws, so no step after an edit reaches the screen. */
  private async analyse(): Promise<void> {
    const { core, editors } = this;
    const checked = await core.call("check", editors.events.bytes);
    editors.events.underline(checked.findings);
    this.obstacle = checked.obstacle;
    fill(byId("obstacle"), ...prose(checked.obstacle ?? ""));
    const title = checked.findings.length > 0 && element("h3", `In the input: ${checked.summary}`);
    fill(byId("check"), title, ...this.list(checked.findings));
    await core.call("ensureValid", editors.output.bytes);
    if (editors.events.isUnused) {
      return showStatus("waiting", "Paste, open or drop the input that your program read.");
    }

    this.showTranscript(await core.call("run"));
    this.target = { moment: editors.events.line };
    const judged = editors.output.isUnused ? null : await core.call("diff", editors.output.bytes);
    if (judged) {
      this.showVerdict(judged);
    } else {
      showStatus("waiting", "Paste, open or drop the output of your program, and it will be judged here.");
    }
    this.drawing = "idle";
    await this.draw();
    if (!judged) return;
    fill(byId("comparison"), ...comparisonTable(await core.call("compare"), judged.verdict));
    const causes = await core.call("causes");
    fill(byId("causes"), ...causeList(causes));
    if (causes.notes.length > 0) fill(byId("notes"), ...this.list([...judged.notes, ...causes.notes]));
  }

  private showTranscript(transcript: string): void {
    this.transcript = transcript;
    const cut = transcript.lastIndexOf("\n", LONGEST_SHOWN_TRANSCRIPT) + 1;
    fill(byId("right"), transcript.slice(0, cut));
    fill(
      byId("right-notice"),
      cut < transcript.length && "Only its start is shown. Copy and Save give it all.",
    );
    this.showButtons();
  }

  /** The cause comes between the first finding and the rest, so that the first never moves. */
  private showVerdict({ verdict, gloss, findings, notes }: Judged): void {
    showStatus(verdict, `: ${gloss}`, verdict);
    this.editors.output.underline([...findings, ...notes]);
    fill(byId("findings"), ...this.list(findings.slice(0, 1)));
    fill(byId("later-findings"), ...this.list(findings.slice(1)));
    fill(byId("notes"), ...this.list(notes));
    byId("verdict").scrollTop = 0;
    const [first] = findings;
    if (first) {
      byId("findings").querySelector("li")?.classList.add("chosen");
      this.pointAt(first);
    }
    const moment = [...findings, ...notes].find((finding) => finding.moment !== null)?.moment;
    if (moment) this.target = { moment };
  }

  private list(findings: Finding[]): Child[] {
    return findingList(findings, (finding) => {
      this.pointAt(finding);
      if (finding.moment !== null) {
        if (byId("comparison-view").hidden) showView("picture");
        this.show(finding.moment);
      }
      // On a phone, these are below and above the findings.
      byId(finding.moment === null ? `${finding.labels[0]?.file}-panel` : "views").scrollIntoView({
        block: "start",
      });
    });
  }

  private pointAt({ labels }: Finding): void {
    for (const name of ["events", "output"] as const) {
      this.editors[name].point(labels.find(({ file }) => file === name)?.line);
    }
    chooseRow(byId("comparison"), labels.find(({ file }) => file === "output")?.line);
  }

  private async draw(): Promise<void> {
    if (this.drawing !== "idle") return;
    this.drawing = "busy";
    let target;
    do {
      target = this.target;
      this.picture = await this.core.call("picture", target.moment, target.start);
    } while (target !== this.target);
    const { line } = this.picture;
    const hadFocus = document.activeElement?.id === "start";
    fill(
      byId("moment"),
      ...pictureTitle(this.picture, line === null ? "" : this.editors.events.lineText(line)),
    );
    fill(byId("picture"), ...drawPicture(this.picture, (start) => this.show(this.about.committee, start)));
    if (target.start === undefined) byId("picture").scrollTop = 0;
    if (hadFocus) document.getElementById("start")?.focus();
    this.drawing = "idle";
    this.showButtons();
  }

  private showButtons(): void {
    const isOn = {
      copy: this.transcript,
      save: this.transcript,
      previous: this.picture?.previous,
      next: this.picture?.next,
    };
    // A disabled button would lose the keyboard's focus.
    for (const [id, value] of Object.entries(isOn)) byId(id).setAttribute("aria-disabled", `${!value}`);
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
