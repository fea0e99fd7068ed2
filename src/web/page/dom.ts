// All text reaches the page as text nodes, so nothing that a user wrote can become markup.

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

/** The core's messages put code in backticks, which stay, as in the terminal. */
export function prose(text: string): Child[] {
  return text.split(/(`[^`]*`)/).map((part, index) => (index % 2 === 1 ? element("code", part) : part));
}

/** A box that scrolls must be reachable by keyboard. */
export function scrolling(box: HTMLElement, label: string): HTMLElement {
  return Object.assign(box, { tabIndex: 0, role: "group", ariaLabel: label });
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
