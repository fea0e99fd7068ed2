// Draws the year after one event.

import type { Choice, Funder, List, Picture, Project, ProjectSet } from "./answers";
import { type Child, element, scrolling } from "./dom";

const LONGEST_EVENT = 120;

/** `event` is the text of the picture's line. */
export function drawPicture(
  { line, title, story, funders, available, choices }: Picture,
  event: string,
): Child[] {
  const projects = available.shown.map((project) => tile("li", project));
  // At the last event the committee is still to come, so it is drawn below the state.
  const isToCome = ({ isCommittee }: Choice): boolean => isCommittee && line !== null;
  return [
    element("h3", title, event && ": ", event && element("code", event.slice(0, LONGEST_EVENT))),
    story && element("p", story),
    ...choices.filter((choice) => !isToCome(choice)).map(drawChoice),
    element("h4", "The funders' money"),
    ...funders.shown.map(drawFunder),
    rest(funders, "No funder is registered."),
    element("h4", "Available projects"),
    projects.length > 0 && element("ul.tiles", ...projects),
    rest(available, "No project is available."),
    ...choices.filter(isToCome).map(drawChoice),
  ];
}

function rest({ shown, rest }: List<unknown>, ifNone = ""): Child {
  const text = rest > 0 ? `… and ${rest} more` : shown.length === 0 && ifNone;
  return text ? element("p.quiet", text) : null;
}

function tile(tag: string, { id, name, cost }: Project): HTMLElement {
  const made = element(`${tag}.tile`, element("b", `#${id}`), " ", element("span", `${cost}`));
  made.title = `Project ${id}, ${name}, budget ${cost}`;
  return made;
}

/** Each part is as wide as its share of the money, but never too narrow for its label. */
function drawFunder({ id, name, budget, left, projects, isActing }: Funder): HTMLElement {
  const shownCost = projects.shown.reduce((sum, { cost }) => sum + (cost ?? 0), 0);
  const part = (label: string, amount: number, kind: string): HTMLElement =>
    element(`li.tile.${kind}`, element("b", label), " ", element("span", `${amount}`));
  const parts = projects.shown.map((project): [HTMLElement, number] => [
    tile("li", project),
    project.cost ?? 0,
  ]);
  if (projects.rest > 0) {
    const cost = budget - left - shownCost;
    parts.push([part(`${projects.rest} more`, cost, "others"), cost]);
  }
  parts.push([part("left", left, "left"), left]);
  for (const [made, amount] of parts) made.style.flexGrow = `${budget > 0 ? (1000 * amount) / budget : 1}`;
  return element(
    isActing ? "div.funder.acting" : "div.funder",
    element(
      "p",
      element("b", `Funder ${id}`),
      " ",
      element("bdi", name),
      `, budget ${budget}`,
      isActing && " ◀ this event",
    ),
    element("ul.bar", ...parts.map(([made]) => made)),
  );
}

function drawChoice({ title, sets, remarks, isCommittee }: Choice): HTMLElement {
  return element(
    "div.choice",
    element("h4", isCommittee ? "The committee, at the end of the year" : "The selection"),
    element("p", title),
    element("div.sets", ...sets.map(drawSet)),
    ...remarks.map((remark) => element("p.quiet", remark)),
  );
}

function drawSet({ title, figure, projects, total }: ProjectSet): HTMLElement {
  const titles = ["Project", "Cost", figure].map((text) => text && element("th", text));
  const rows = projects.shown.map((project) =>
    element(
      project.remark ? "tr.differs" : "tr",
      element(
        "td",
        `#${project.id} `,
        element("bdi", project.name),
        project.remark && element("small", `≠ ${project.remark}`),
      ),
      element("td", `${project.cost ?? "?"}`),
      figure && element("td", `${project.figure ?? "?"}`),
    ),
  );
  const table = element("table", element("thead", element("tr", ...titles)), element("tbody", ...rows));
  return element(
    "div.set",
    element("h5", title),
    element("p", total),
    rows.length > 0 && scrolling(element("div.rows", table), title),
    rest(projects),
  );
}
