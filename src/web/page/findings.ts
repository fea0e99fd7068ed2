// Shows what the checker and the judge found.

import type { Causes, Destination, Finding } from "./answers";
import { type Child, element, prose, verbatim } from "./dom";

const MOST_LISTED = 50;

type OnChoose = (destination: Destination, item: HTMLElement) => void;

/** An event of the input. */
export function atLine(line: number, subject: string | null = null): Destination {
  const label = { file: "events", line, from: 0, to: 0, text: "" } as const;
  return { labels: [label], moment: line, subject, position: null };
}

export function findingList(findings: Finding[], onChoose: OnChoose): Child[] {
  const items = findings.slice(0, MOST_LISTED).map((finding) => findingItem(finding, onChoose));
  const rest = findings.length - items.length;
  return [
    items.length > 0 && element("ul.findings", ...items),
    rest > 0 && element("p", `… and ${rest} more`),
  ];
}

function findingItem(finding: Finding, onChoose: OnChoose): HTMLElement {
  const { kind, code, message, help, explanation, labels } = finding;
  const places = labels.map(({ file, line }) => `${file === "output" ? "output" : "input"} line ${line}`);
  const hasAPlace = labels.length > 0 || finding.position !== null;
  const headline = element(hasAPlace ? "button.headline" : "p.headline", ...prose(message));
  const item = element(
    `li.${kind}`,
    element("p.places", verbatim("b", code), " ", places.join(", ")),
    headline,
    help !== "" && element("p", ...prose(help)),
    ...silentEventList(finding, onChoose),
    element("details", element("summary", "Explain"), ...paragraphs(explanation)),
  );
  if (hasAPlace) headline.onclick = (): void => onChoose(finding, item);
  return item;
}

function silentEventList({ silentEvents, subject }: Finding, onChoose: OnChoose): Child[] {
  const buttons = silentEvents.map(({ line, words }) => {
    const button = element("button.headline.silent", ...prose(words));
    button.onclick = (): void => onChoose(atLine(line, subject), button);
    return button;
  });
  return [
    buttons.length > 0 && element("p.quiet", "Before this came events that print nothing:"),
    ...buttons,
  ];
}

/** The manual's text, in which an example is indented. */
function paragraphs(text: string): HTMLElement[] {
  const blocks = text.trimEnd().split("\n\n");
  return blocks.map((block) =>
    block.startsWith("    ") ? verbatim("pre", block.replace(/^ {4}/gm, "")) : element("p", ...prose(block)),
  );
}

export function causeList({ causes }: Causes, onChoose: OnChoose): Child[] {
  const items = causes.map(({ code, message, rule, line, subject }) => {
    const words = element(line === null ? "p" : "button.headline", ...prose(message));
    const item = element(
      "div.cause",
      element("p.places", verbatim("b", code), line === null ? " cause" : ` cause, input line ${line}`),
      words,
      element("p", element("b", "The rule: "), ...prose(rule)),
    );
    if (line !== null) words.onclick = (): void => onChoose(atLine(line, subject), item);
    return item;
  });
  return [items.length > 1 && element("p", "Each of these causes fits what your program printed."), ...items];
}
