// Draws a selection or the committee: the totals, the differences, and the working behind them.

import type { Candidate, Choice, Group, Pick, Picks, Project, Total } from "./answers";
import { type Child, element, heading, rest, table, verbatim } from "./dom";

const TERMS = "Preference: category, ISEE, start, end";

export function drawChoice(choice: Choice, onStart: (id: string) => void): HTMLElement {
  const { isCommittee, situation, totals, groups, picks, remarks } = choice;
  const differences = groups.filter(({ isDifference }) => isDifference);
  const others = groups.filter(({ isDifference }) => !isDifference);
  const draw = (group: Group): HTMLElement => (isCommittee ? drawIds(group) : drawPreferences(group));
  return element(
    "div.choice",
    isCommittee ? heading("h3", "The committee", "comitato") : heading("h3", "The selection", "selezione"),
    element("p.quiet", situation),
    element("div.totals", ...totals.map(drawTotal)),
    ...differences.map(draw),
    ...remarks.map((remark) => element("p.quiet", remark)),
    ...(picks ? drawPicks(picks, onStart) : others.map(draw)),
  );
}

function drawTotal({ title, size, cost, isOverBudget, worth }: Total): HTMLElement {
  const costWords = isOverBudget ? element("strong.over", `${cost}, over the budget`) : cost;
  return element(
    "div.total",
    element("h4", title),
    element("p", element("b", worth)),
    element("p", `${size}, `, costWords),
  );
}

function groupBox({ isWrong }: Group, ...children: Child[]): HTMLElement {
  return element(isWrong ? "div.group.differs" : "div.group", ...children);
}

function drawIds(group: Group): HTMLElement {
  const words = group.projects.shown.map(({ id, remark }) => (remark ? `${id} (${remark})` : id));
  const noun = words.length === 1 ? "project" : "projects";
  const line = element("p", element("b", `${group.title}: `), `${noun} ${words.join(", ")}`);
  return groupBox(group, line, rest(group.projects));
}

/** A long sum breaks only before a plus, so its total stays with its last term. */
function terms(working: string): Child[] {
  return working.split(/ (?=\+)/).flatMap((term, index) => [index > 0 && " ", element("span", term)]);
}

function drawPreferences(group: Group): HTMLElement {
  const row = ({ id, name, cost, working, remark, isMarked }: Project): HTMLElement =>
    element(
      isMarked ? "tr.marked" : "tr",
      element("td", element("b", id), " ", verbatim("bdi", name), remark && element("small", remark)),
      element("td.figure", `${cost ?? "?"}`),
      verbatim("td.working", ...terms(working)),
    );
  const rows = group.projects.shown.map(row);
  return groupBox(group, table([group.title, "Cost", TERMS], rows), rest(group.projects));
}

function drawPicks(picks: Picks, onStart: (id: string) => void): Child[] {
  const { starts, whyThisStart, list, verdict, firstLacking } = picks;
  const select = document.createElement("select");
  select.id = "start";
  for (const { id, diversity, isWinner, isFollowed } of starts) {
    select.add(
      new Option(
        `project ${id}: diversity ${diversity}${isWinner ? ", the winner" : ""}`,
        id,
        false,
        isFollowed,
      ),
    );
  }
  select.onchange = (): void => onStart(select.value);
  return [
    element("p", element("label", "Follow the start from ", select)),
    whyThisStart && element("p.quiet", whyThisStart),
    verdict && element("p.lacking", verdict),
    firstLacking && drawPick("div.pick.first-lacking", firstLacking, true),
    element("h4", "All the picks from this start, in order"),
    element("ol.picks", ...list.shown.map((pick) => drawPick("li.pick", pick, false))),
    rest(list),
  ];
}

function drawPick(
  selector: string,
  { number, money, rule, contenders, distances }: Pick,
  isOpen: boolean,
): HTMLElement {
  const [picked] = contenders;
  const row = ({ id, cost, sum, fits, isYours }: Candidate, index: number): HTMLElement =>
    element(
      "tr",
      element("td", index === 0 ? element("b", `${id}, picked`) : id, isYours && ", in your set"),
      element("td.figure", `${sum}`),
      element("td.figure", `${cost}`),
      element("td", fits ? "fits" : "does not fit"),
    );
  const lines = distances.shown.map(({ to, working }) =>
    element("li", `to project ${to}: `, verbatim("span.working", ...terms(working))),
  );
  const details = element(
    "details",
    element("summary", `The distances of project ${picked?.id}`),
    element("ul", ...lines),
    rest(distances),
  );
  details.toggleAttribute("open", isOpen);
  return element(
    selector,
    element("p", element("b", `Pick ${number}: project ${picked?.id}`), `, ${rule}`),
    number > 1 && table(["Project", "Sum of distances", "Cost", `With ${money} left`], contenders.map(row)),
    number > 1 && details,
  );
}
