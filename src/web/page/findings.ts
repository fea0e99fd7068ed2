// Shows what `check` and `diff` found.

import type { Causes, ComparedLine, Comparison, Finding } from "./answers";
import { type Child, element, prose, scrolling } from "./dom";

const MOST_LISTED = 50;

export function findingList(findings: Finding[], onChoose: (finding: Finding) => void): Child[] {
  const items = findings.slice(0, MOST_LISTED).map((finding) => findingItem(finding, onChoose));
  const rest = findings.length - items.length;
  return [
    items.length > 0 && element("ul.findings", ...items),
    rest > 0 && element("p", `… and ${rest} more`),
  ];
}

function findingItem(finding: Finding, onChoose: (finding: Finding) => void): HTMLElement {
  const { kind, code, message, help, explanation, labels } = finding;
  const places = labels.map(({ file, line }) => `${file === "output" ? "output line" : "line"} ${line}`);
  const headline = element(labels.length > 0 ? "button.headline" : "p.headline", ...prose(message));
  headline.onclick = (): void => onChoose(finding);
  const remarks = labels.map(({ text }, index) => (text ? `${places[index]}: ${text}` : places[index]));
  return element(
    `li.${kind}`,
    element("p.places", element("b", `${kind}[${code}]`), " ", ...prose(remarks.join("; "))),
    headline,
    help !== "" && element("p", ...prose(help)),
    element("details", element("summary", "Explain"), element("pre", explanation.trimEnd())),
  );
}

export function causeList({ causes }: Causes): Child[] {
  const items = causes.map(({ code, message, rule }) =>
    element(
      "div.cause",
      element("p.places", element("b", `cause[${code}]`)),
      element("p", ...prose(message)),
      element("p", element("b", "The rule: "), ...prose(rule)),
    ),
  );
  return [items.length > 1 && element("p", "Each of these causes fits what your program printed."), ...items];
}

export function comparisonTable({ rows, isPart }: Comparison): Child[] {
  if (rows.length === 0) return [];
  const body = rows.map(({ right, printed }) => {
    const differs = [right, printed].some((side) => side?.pieces.some(([, differs]) => differs) ?? true);
    const sign = element("td.sign", differs ? "≠" : "");
    const row = element(
      differs ? "tr.differs" : "tr",
      cell(right),
      sign,
      element("td.number", `${printed?.line ?? ""}`),
      cell(printed),
    );
    if (printed) row.dataset.line = `${printed.line}`;
    return row;
  });
  const titles = ["Should be", "", "Line", "You printed"].map((title) => element(title ? "th" : "td", title));
  const table = element("table", element("thead", element("tr", ...titles)), element("tbody", ...body));
  return [
    element("h3", "The two outputs"),
    isPart && element("p", "They are long, so only the part around the first difference is shown."),
    scrolling(element("div.comparison", table), "The two outputs"),
  ];
}

function cell(line: ComparedLine | null): HTMLElement {
  if (!line) return element("td.absent", "(no line)");
  return element("td", ...line.pieces.map(([text, differs]) => (differs ? element("mark", text) : text)));
}

/** Scrolls to a line of the student's output, or else to the first difference. */
export function showRow(box: HTMLElement, line?: number): void {
  box.querySelector(".chosen")?.classList.remove("chosen");
  const chosen = box.querySelector<HTMLElement>(`tr[data-line="${line}"]`);
  const [row, frame] = [
    chosen ?? box.querySelector<HTMLElement>("tr.differs"),
    box.querySelector(".comparison"),
  ];
  chosen?.classList.add("chosen");
  if (row && frame) frame.scrollTop = row.offsetTop - frame.clientHeight / 2;
}
