// Shows what the checker and the judge found.

import type { Causes, ComparedLine, Comparison, Destination, Finding, Judged } from "./answers";
import { type Child, element, prose, verbatim } from "./dom";

const MOST_LISTED = 50;

type OnChoose = (destination: Destination, item: HTMLElement) => void;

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
  const headline = element(labels.length > 0 ? "button.headline" : "p.headline", ...prose(message));
  const item = element(
    `li.${kind}`,
    element("p.places", verbatim("b", code), " ", places.join(", ")),
    headline,
    help !== "" && element("p", ...prose(help)),
    element("details", element("summary", "Explain"), ...paragraphs(explanation)),
  );
  if (labels.length > 0) headline.onclick = (): void => onChoose(finding, item);
  return item;
}

/** The manual's text, in which an example is indented. */
function paragraphs(text: string): HTMLElement[] {
  const blocks = text.trimEnd().split("\n\n");
  return blocks.map((block) =>
    block.startsWith("    ") ? verbatim("pre", block.replace(/^ {4}/gm, "")) : element("p", ...prose(block)),
  );
}

export function causeList({ causes }: Causes, onChoose: OnChoose): Child[] {
  const items = causes.map(({ code, message, rule, line }) => {
    const words = element(line === null ? "p" : "button.headline", ...prose(message));
    const item = element(
      "div.cause",
      element("p.places", verbatim("b", code), line === null ? " cause" : ` cause, input line ${line}`),
      words,
      element("p", element("b", "The rule: "), ...prose(rule)),
    );
    if (line !== null) {
      const label = { file: "events", line, from: 0, to: 0, text: "" } as const;
      words.onclick = (): void => onChoose({ labels: [label], moment: line, subject: null }, item);
    }
    return item;
  });
  return [items.length > 1 && element("p", "Each of these causes fits what your program printed."), ...items];
}

export function comparisonTable({ rows, isPart }: Comparison, verdict: Judged["verdict"]): Child[] {
  if (rows.length === 0) return [];
  const body = rows.map(({ right, printed }) => {
    const differs = [right, printed].some((side) => side?.pieces.some((piece) => piece.differs) ?? true);
    const row = element(
      differs ? "tr.differs" : "tr",
      cell(right),
      element("td.sign", differs ? "≠" : ""),
      element("td.number", `${printed?.line ?? ""}`),
      cell(printed),
    );
    if (printed) row.dataset.line = `${printed.line}`;
    return row;
  });
  const words = [verdict === "wrong" ? "Should be" : "A right output", "", "Line", "You printed"];
  const titles = words.map((title) => element(title ? "th" : "td", title));
  return [
    isPart && element("p", "They are long, so only a part is shown."),
    element("table.comparison", element("thead", element("tr", ...titles)), verbatim("tbody", ...body)),
  ];
}

function cell(line: ComparedLine | null): HTMLElement {
  if (!line) return element("td.absent", "(no line)");
  return element("td", ...line.pieces.map(({ text, differs }) => (differs ? element("mark", text) : text)));
}

/** `line` is one of the student's output. */
export function chooseRow(box: HTMLElement, line?: number): void {
  box.querySelector(".chosen")?.classList.remove("chosen");
  box.querySelector(`tr[data-line="${line}"]`)?.classList.add("chosen");
  scrollToRow(box);
}

/** To the chosen row, or else to the first difference. */
export function scrollToRow(box: HTMLElement): void {
  const row = box.querySelector<HTMLElement>(".chosen") ?? box.querySelector<HTMLElement>("tr.differs");
  if (row) box.scrollTop = row.offsetTop - box.clientHeight / 3;
}
