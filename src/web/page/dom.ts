// All text reaches the page as text nodes, so nothing that a user wrote can become markup.

import type { FileName, List, Spot } from "./answers";

export type Child = Node | string | null | false;

/** `element("p.note", "Hello")` */
export function element(selector: string, ...children: Child[]): HTMLElement {
  const [tag = "div", ...classes] = selector.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes.filter(Boolean));
  made.append(...children.filter((child) => child !== null && child !== false));
  return made;
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** For inputs, outputs, names and code, which a browser must not translate. */
export function verbatim(selector: string, ...children: Child[]): HTMLElement {
  const made = element(selector, ...children);
  made.setAttribute("translate", "no");
  return made;
}

/** The core's messages put code in backticks. */
export function prose(text: string): Child[] {
  return text
    .split(/`([^`]*)`/)
    .flatMap((part, index) => (index % 2 === 1 ? [verbatim("code", part)] : withUnbrokenBars(part)));
}

/** A browser would break a formula after any `|`. */
function withUnbrokenBars(text: string): Child[] {
  return text
    .split(/(\S*\|Δ\w+\|\S*)/)
    .map((part, index) => (index % 2 === 1 ? element("span.unbroken", part) : part || null));
}

/** Our words, with the assignment's beside them. */
export function heading(tag: string, words: string, italian: string): HTMLElement {
  const original = verbatim("i", italian);
  original.lang = "it";
  return element(tag, words, " ", original);
}

export function table(titles: string[], rows: HTMLElement[]): HTMLElement {
  const head = element("tr", ...titles.map((title) => element("th", title)));
  return element("table", element("thead", head), element("tbody", ...rows));
}

/** What follows a list that was cut, or stands for an empty one. */
export function rest({ shown, rest }: List<unknown>, ifNone = ""): Child {
  const text = rest > 0 ? `… and ${rest} more` : shown.length === 0 && ifNone;
  return text ? element("p.quiet", text) : null;
}

/** How a line is marked. The gap after the last of the `lines` is drawn on that line. */
export function gapClass({ line, isGap }: Spot, lines = Infinity): string {
  if (!isGap) return "";
  return line > lines ? "gap-after" : "gap-before";
}

/** A button that was really disabled would lose the keyboard's focus. */
export function switchButton(id: string, isOn: boolean): void {
  byId(id).setAttribute("aria-disabled", `${!isOn}`);
}

export function notify(name: FileName | "right", text: string): void {
  fill(byId(`${name}-notice`), ...prose(text));
}

/** Keeps each box's height until it is filled again, so that the page does not jump at each key. */
export function empty(boxes: HTMLElement[]): void {
  const heights = boxes.map((box) => box.offsetHeight);
  boxes.forEach((box, index) => {
    box.style.minHeight = `${heights[index]}px`;
    box.replaceChildren();
  });
}

export function fill(box: HTMLElement, ...children: Child[]): void {
  box.replaceChildren(...children.filter((child) => child !== null && child !== false));
  box.style.minHeight = "";
}

export function save(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "text/plain" }));
  Object.assign(element("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
