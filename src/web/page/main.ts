// Opens the page on the assignment's example, and connects its buttons.

import { Analysis } from "./analysis";
import { Core, unpackModule } from "./core";
import { byId, notify, save } from "./dom";
import type { Drop } from "./early";
import { NAMES, Texts } from "./texts";
import { VIEWS } from "./views";

async function open(): Promise<void> {
  const module = await unpackModule();
  // Edits cancel the analysis, but must not cancel the reading of a file.
  const reader = new Core(module, () => {});
  const about = await reader.call("about");
  byId("largest-file").textContent = `${about.largestFile >> 20}`;

  const texts = new Texts(reader, about, {
    onEdit: (): void => analysis.restart(),
    onCursor: (line): void => analysis.views.followCursor(line),
    onRefusal: (message): void => analysis.restart(message),
  });
  const analysis: Analysis = new Analysis(module, about, texts);
  const { views } = analysis;
  analysis.restart();

  const actions: Record<string, () => unknown> = {
    undo: () => texts.undo(),
    redo: () => texts.redo(),
    fix: () => texts.fix(),
    random: () => texts.loadRandom(),
    example: () => texts.loadExample(),
    "save-events": () => texts.saveInput(),
    save: () => views.right.transcript !== null && save("right-output.txt", views.right.transcript),
    copy: () => copy(views.right.transcript),
    previous: () => views.goTo(views.picture?.previous),
    next: () => views.goTo(views.picture?.next),
    end: () => views.goTo(about.committee),
  };
  for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
  for (const view of VIEWS) byId(`show-${view}`).onclick = (): void => views.open(view);
  listenForUndo(texts);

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
  }
  window.takeDrop = ({ files, folder, target }: Drop): void => {
    if (folder !== undefined) {
      return analysis.restart(
        `\`${folder}\` is a folder. Open it, and drop the input and the output from it.`,
      );
    }
    const under = NAMES.find((name) => target instanceof Node && byId(`${name}-panel`).contains(target));
    void texts.open(files, under ?? "output", under ? "dropped on" : "dropped elsewhere");
  };
  window.earlyDrops.splice(0).forEach(window.takeDrop);
  window.onbeforeunload = (event): void => {
    if (!texts.hasTyped) return;
    event.preventDefault();
    // Chrome before 119 asks only if this is set.
    event.returnValue = true;
  };
}

/** The keys work wherever the focus is, and so does the browser's menu. */
function listenForUndo(texts: Texts): void {
  const take = (event: Event, isRedo: boolean): void => {
    event.preventDefault();
    if (isRedo) texts.redo();
    else texts.undo();
  };
  window.addEventListener("keydown", (event) => {
    // Windows reports AltGr as Ctrl with Alt.
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const key = event.key.toLowerCase();
    if (key === "z" || key === "y") take(event, key === "y" || event.shiftKey);
  });
  window.addEventListener("beforeinput", (event) => {
    if (event.inputType.startsWith("history")) take(event, event.inputType === "historyRedo");
  });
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
