// Opens the page on the assignment's example, and connects its buttons.

import { Analysis } from "./analysis";
import { Core, unpackModule } from "./core";
import { byId, notify, save } from "./dom";
import type { Drop } from "./early";
import { NAMES, Texts } from "./texts";
import { VIEWS, showView } from "./views";

async function open(): Promise<void> {
  const module = await unpackModule();
  // Edits cancel the analysis, but must not cancel the reading of a file.
  const reader = new Core(module, () => {});
  const about = await reader.call("about");
  byId("largest-file").textContent = `${about.largestFile >> 20}`;

  const texts = new Texts(reader, about, {
    onEdit: (): void => analysis.restart(),
    onCursor: (line): void => analysis.followCursor(line),
    onRefusal: (message): void => analysis.refuse(message),
  });
  const analysis: Analysis = new Analysis(module, about, texts.editors);
  analysis.restart();

  const actions: Record<string, () => unknown> = {
    fix: () => texts.fix(),
    random: () => texts.loadRandom(),
    example: () => texts.loadExample(),
    "save-events": () => texts.saveInput(),
    save: () => analysis.transcript !== null && save("right-output.txt", analysis.transcript),
    copy: () => copy(analysis.transcript),
    previous: () => analysis.goTo(analysis.pane.picture?.previous),
    next: () => analysis.goTo(analysis.pane.picture?.next),
    end: () => analysis.goTo(about.committee),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
  for (const view of VIEWS) byId(`show-${view}`).onclick = (): void => showView(view);

  for (const name of NAMES) {
    const input = byId<HTMLInputElement>(`${name}-file`);
    const takeChosen = (): void => {
      void texts.open([...(input.files ?? [])], name, "chosen");
      // So that the same file can be opened again, after the program has written it anew.
      input.value = "";
    };
    input.onchange = takeChosen;
    // A file may have been chosen while the page was starting.
    takeChosen();
    byId(`${name}-undo`).onclick = (): void => texts.editors[name].undo();
  }
  window.takeDrop = ({ files, folder, target }: Drop): void => {
    if (folder !== undefined) {
      return analysis.refuse(
        `\`${folder}\` is a folder. Open it, and drop the input and the output from it.`,
      );
    }
    const isOnInput = target instanceof Node && byId("events-panel").contains(target);
    void texts.open(files, isOnInput ? "events" : "output", "dropped");
  };
  window.earlyDrops.splice(0).forEach(window.takeDrop);
  window.onbeforeunload = (event): void => {
    if (!texts.hasUnsavedWork()) return;
    event.preventDefault();
    // Chrome before 119 asks only if this is set.
    event.returnValue = true;
  };
}

async function copy(text: string | null): Promise<void> {
  if (text === null) return;
  try {
    await navigator.clipboard.writeText(text);
    notify("right", "Copied.");
  } catch {
    notify("right", "The browser did not allow the copy. Use Save, or select the text.");
  }
}

open().catch(() => {
  byId("status").textContent = "This browser cannot run the page. Try a newer one, or use the command line.";
});
