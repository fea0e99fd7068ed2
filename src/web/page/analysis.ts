// Keeps the answers on screen true to the two editors: an edit removes them, and asks the core again.

import type { About, Finding, Judged } from "./answers";
import { Cancelled, Core, Refusal, explain } from "./core";
import { type Child, byId, element, empty, fill, notify, prose } from "./dom";
import { causeList, findingList } from "./findings";
import { bytesOf, isUnused } from "./origin";
import type { Texts } from "./texts";
import { Views } from "./views";
import type { Progress } from "./worker";

/** A worker takes a while to stop, so a key that cancels one waits for the next key. */
const MILLISECONDS_AFTER_CANCELLING = 60;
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
  "right-caveat",
];

const GOES_ON_FROM_YOUR_SETS =
  "The left side agrees with the findings, so it may go on from a wrong set of yours.";
const HAS_OTHER_SETS =
  "Your program chose other sets than these. The findings and the other views go on from yours, " +
  "so their later lines may differ from these.";

export class Analysis {
  readonly views: Views;
  private readonly core: Core;
  private timer?: number;

  constructor(
    module: ArrayBuffer,
    private readonly about: About,
    private readonly texts: Texts,
  ) {
    this.core = new Core(module, showProgress);
    this.views = new Views(this.core, about, texts.editors, (error) => this.fail(error));
  }

  /** `refusal` says why a file was not opened. No verdict is then given, as it could pass for that file's. */
  restart(refusal?: string): void {
    const delay = this.clear() ? MILLISECONDS_AFTER_CANCELLING : 0;
    if (refusal === undefined) showStatus("waiting", "Working…");
    else this.showRefusal(refusal);
    showProgress({ stage: "starting", done: 0, total: 0 });
    setBusy(true);
    this.timer = window.setTimeout(() => {
      this.timer = undefined;
      this.analyse(refusal === undefined).then(
        () => this.finish(),
        (error: unknown) => this.fail(error),
      );
    }, delay);
  }

  private showRefusal(message: string): void {
    showStatus("stopped", message);
    const again = element("button.plain", "Judge the texts in the editors again");
    again.onclick = (): void => this.restart();
    fill(byId("notes"), element("p", again));
    byId("status").scrollIntoView({ block: "nearest" });
  }

  /** Returns whether there was work to stop. */
  private clear(): boolean {
    const wasBusy = this.core.cancel() || this.timer !== undefined;
    clearTimeout(this.timer);
    this.timer = undefined;
    empty(BOXES.map((id) => byId(id)));
    this.views.clear();
    return wasBusy;
  }

  /** A cancelled call throws, so no step after an edit reaches the screen. */
  private async analyse(mayJudge: boolean): Promise<void> {
    const { core, views } = this;
    const { events, output } = this.texts.pair;
    const checked = await core.call("check", bytesOf(events));
    this.texts.editors.events.underline(checked.findings);
    fill(byId("obstacle"), ...prose(checked.obstacle ?? ""));
    const title = checked.findings.length > 0 && element("h3", `In the input: ${checked.summary}`);
    fill(byId("check"), title, ...this.list(checked.findings));
    await core.call("ensureValid", bytesOf(output));
    if (isUnused(events)) {
      if (mayJudge) showStatus("waiting", "Paste, open or drop the input that your program read.");
      return;
    }

    views.right.set(await core.call("run"));
    const judged = mayJudge ? await this.judge() : null;
    if (!judged) return views.start(null);
    await this.showVerdict(judged);
    await this.showCauses(judged);
  }

  /** Where there is no verdict, it says why. The views of the input do not depend on one. */
  private async judge(): Promise<Judged | null> {
    const { output } = this.texts.pair;
    if (isUnused(output)) {
      showStatus("waiting", "Paste, open or drop the output of your program, and it will be judged here.");
      return null;
    }
    try {
      return await this.core.call("diff", bytesOf(output));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      showStatus("stopped", error.message);
      return null;
    }
  }

  private showVerdict({ verdict, gloss, hasOtherSets, findings, notes }: Judged): Promise<void> {
    showStatus(verdict, `: ${gloss}`, verdict);
    this.texts.editors.output.underline([...findings.slice(0, 1), ...notes]);
    fill(byId("findings"), ...this.list(findings.slice(0, 1)));
    fill(byId("notes"), ...this.list(notes));
    fill(byId("right-caveat"), hasOtherSets && HAS_OTHER_SETS);
    fill(byId("comparison-notice"), hasOtherSets && verdict === "wrong" && GOES_ON_FROM_YOUR_SETS);
    byId("verdict").scrollTop = 0;
    if (findings[0]) return this.views.start(verdict, findings[0], byId("findings").querySelector("li"));
    const tie = notes.findIndex(({ moment }) => moment !== null);
    return this.views.start(verdict, notes[tie], byId("notes").querySelectorAll("li")[tie]);
  }

  /** A cause comes between the first finding and the rest. If it gives the whole output, the first stands for all. */
  private async showCauses({ findings, notes }: Judged): Promise<void> {
    const causes = await this.core.call("causes");
    fill(byId("causes"), ...causeList(causes, this.views.choose));
    byId("notes").append(...this.list(causes.notes).filter((child) => child !== null && child !== false));
    const later = findings.slice(1);
    if (causes.isExplained) {
      const noun = later.length === 1 ? "finding" : "findings";
      return fill(
        byId("later-findings"),
        later.length > 0 && element("p.quiet", `… and ${later.length} more ${noun}`),
      );
    }
    fill(byId("later-findings"), ...this.list(later));
    this.texts.editors.output.underline([...findings, ...notes]);
  }

  private list(findings: Finding[]): Child[] {
    return findingList(findings, this.views.choose);
  }

  private fail(error: unknown): void {
    if (error instanceof Cancelled) return;
    const message = explain(error, this.about);
    // A verdict that has been given still holds.
    if (byId("status").className === "waiting") showStatus("stopped", message);
    else byId("notes").append(element("p", ...prose(message)));
    if (this.views.right.transcript === null) notify("right", message);
    this.views.stop();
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
