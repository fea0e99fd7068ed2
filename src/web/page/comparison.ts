// Shows the student's lines beside the right ones.

import type { ComparedLine, Comparison } from "./answers";
import { type Child, element, gapClass, verbatim } from "./dom";

export function comparisonTable({ rows, isPart }: Comparison, isWrong: boolean): Child[] {
  if (rows.length === 0) return [];
  const body = rows.map(({ right, printed, spot }) => {
    const differs = [right, printed].some((side) => side?.pieces.some((piece) => piece.differs) ?? true);
    const row = element(
      differs ? "tr.differs" : "tr",
      cell(right),
      element("td.sign", differs ? "≠" : ""),
      element("td.number", `${printed?.line ?? ""}`),
      cell(printed),
    );
    if (spot) row.className += ` chosen ${gapClass(spot)}`;
    return row;
  });
  const words = [isWrong ? "Should be" : "A right output", "", "Line", "You printed"];
  const titles = words.map((title) => element(title ? "th" : "td", title));
  return [
    isPart && element("p", "They are long, so only the rows around the marked one are shown."),
    element("table.comparison", element("thead", element("tr", ...titles)), verbatim("tbody", ...body)),
  ];
}

function cell(line: ComparedLine | null): HTMLElement {
  if (!line) return element("td.absent", "(no line)");
  return element("td", ...line.pieces.map(({ text, differs }) => (differs ? element("mark", text) : text)));
}
