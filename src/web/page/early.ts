// Runs before the rest of the page has loaded, so that no file that is dropped on it is lost.

export interface Drop {
  files: File[];
  /** The name of a folder among them. */
  folder?: string;
  target: EventTarget | null;
}

declare global {
  interface Window {
    /** `main.ts` replaces it once the core is ready. */
    takeDrop: (drop: Drop) => void;
    earlyDrops: Drop[];
  }
}

window.earlyDrops = [];
window.takeDrop = (drop): void => void window.earlyDrops.push(drop);

// The browser would leave the page, and its text, to show a dropped file.
window.addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
window.addEventListener("drop", (event) => {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  const entries = [...(event.dataTransfer?.items ?? [])].map((item) => item.webkitGetAsEntry());
  const folder = entries.find((entry) => entry?.isDirectory)?.name;
  window.takeDrop({ files, folder, target: event.target });
});
