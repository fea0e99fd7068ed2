// Opens the page on the assignment's example, and connects its buttons.

import { Analysis, explain } from "./analysis";
import type { FileName, NewText } from "./answers";
import { Core, unpackModule } from "./core";
import { byId, fill, prose, save } from "./dom";
import { Editor } from "./editor";

/** The event that the example's program gets wrong. */
const EXAMPLES_LINE = 9;
const MOST_SEEDS = 1_000_000;

async function open(): Promise<void> {
  const module = await unpackModule();
  // Edits cancel the analysis, but must not cancel the reading of a file.
  const reader = new Core(module, () => {});
  const about = await reader.call("about");

  const notify = (name: FileName | "right", text: string): void =>
    fill(byId(`${name}-notice`), ...prose(text));
  const onEdit = (name: FileName) => (): void => {
    notify(name, "");
    byId("example-note").hidden = true;
    analysis.restart();
  };
  const editors = {
    events: new Editor("events", about.events, onEdit("events"), () => analysis.followCursor()),
    output: new Editor("output", about.output, onEdit("output")),
  };
  const analysis: Analysis = new Analysis(module, about, editors);
  const goTo = (line?: number | null): void => {
    if (line) editors.events.select({ line, from: 0, to: 0 });
  };

  /** Runs a job that brings an editor a new text. If it fails, the old text stays. */
  const load = async (name: FileName, job: () => Promise<NewText | null>): Promise<void> => {
    try {
      const loaded = await job();
      if (loaded) notify(name, loaded.notice);
    } catch (error) {
      notify(
        name,
        error instanceof DOMException
          ? `The file could not be read: ${error.message}`
          : explain(error, about),
      );
    }
  };
  const openFile = (name: FileName, file?: File): Promise<void> =>
    load(name, async () => {
      if (!file) return null;
      const bytes = new Uint8Array(await file.slice(0, about.largestFile + 1).arrayBuffer());
      const decoded = await reader.call("decode", bytes);
      editors[name].replace(decoded.text, bytes);
      return decoded;
    });

  for (const name of ["events", "output"] as const) {
    const input = byId<HTMLInputElement>(`${name}-file`);
    input.onchange = (): void => {
      void openFile(name, input.files?.[0]);
      // So that the same file can be opened again, after the program has written it anew.
      input.value = "";
    };
    byId(`${name}-panel`).ondrop = (event): void => void openFile(name, event.dataTransfer?.files[0]);
    byId(`${name}-undo`).onclick = (): void => editors[name].undo();
  }
  // The browser would leave the page, and its text, to show a dropped file.
  window.ondragover = window.ondrop = (event): void => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };

  const actions: Record<string, () => unknown> = {
    fix: () =>
      load("events", async () => {
        const version = editors.events.version;
        const fixed = await reader.call("fix", editors.events.bytes);
        if (version !== editors.events.version) return null;
        editors.events.replace(fixed.text);
        editors.events.focus();
        return fixed;
      }),
    random: () =>
      load("events", async () => {
        const year = await reader.call("randomYear", Math.ceil(Math.random() * MOST_SEEDS));
        editors.events.replace(year.text);
        editors.output.replace("");
        return year;
      }),
    example: () => {
      editors.events.replace(about.events);
      editors.output.replace(about.output);
      showExample();
    },
    "save-events": () => save("year.txt", editors.events.bytes),
    save: () => analysis.transcript !== null && save("right-output.txt", analysis.transcript),
    copy: async () => {
      if (analysis.transcript === null) return;
      try {
        await navigator.clipboard.writeText(analysis.transcript);
        notify("right", "Copied.");
      } catch {
        notify("right", "The browser did not allow the copy. Use Save, or select the text.");
      }
    },
    previous: () => goTo(analysis.picture?.previous),
    next: () => goTo(analysis.picture?.next),
    end: () => editors.events.select({ line: Infinity, from: Infinity, to: Infinity }),
  };
  Object.entries(actions).forEach(([id, action]) => (byId(id).onclick = action));

  const showExample = (): void => {
    byId("example-note").hidden = false;
    goTo(EXAMPLES_LINE);
  };
  showExample();
  analysis.restart();
}

open().catch(() => {
  byId("status").textContent = "This browser cannot run the page. Try a newer one, or use the command line.";
});
