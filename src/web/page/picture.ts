// Draws the year at one moment.

import type { Funder, Money, Picture, Project } from "./answers";
import { drawChoice } from "./choice";
import { type Child, element, heading, rest, verbatim } from "./dom";

const LONGEST_EVENT = 120;

/** `event` is the text of the picture's line. */
export function pictureTitle({ title }: Picture, event: string): Child[] {
  return [title, event && ": ", event && verbatim("code", event.slice(0, LONGEST_EVENT))];
}

/** A subject that the event has removed is not in the state, so the story gets its mark. */
export function drawPicture(
  { story, choice, state: { funders, committee, available } }: Picture,
  hasSubject: boolean,
  onStart: (id: string) => void,
): Child[] {
  const projects = available.shown.map(tile);
  const parts = [
    choice && drawChoice(choice, onStart),
    committee && drawCommittee(committee),
    heading("h3", "Funders and their money", "enti"),
    ...funders.shown.map(drawFunder),
    rest(funders, "No funder is registered."),
    heading("h3", "Available projects", "progetti disponibili"),
    projects.length > 0 && element("ul.tiles", ...projects),
    rest(available, "No project is available."),
    element(
      "p.quiet",
      "Each box has a project's id and its cost. Put the cursor on any event to see the state after it.",
    ),
  ];
  const isMarked = (part: Child): boolean =>
    part instanceof Element && (part.matches(".marked") || part.querySelector(".marked") !== null);
  return [story && element(hasSubject && !parts.some(isMarked) ? "p.marked" : "p", story), ...parts];
}

function tile({ id, name, cost, isMarked }: Project): HTMLElement {
  const made = element("li.tile", element("b", `#${id}`), " ", element("span", `${cost}`));
  made.classList.toggle("marked", isMarked);
  made.title = `Project ${id}, ${name}, budget ${cost}`;
  return made;
}

function drawFunder({ id, name, money, isActing, isMarked }: Funder): HTMLElement {
  const made = element(
    "div.funder",
    element(
      "p",
      element("b", `Funder ${id}`),
      " ",
      verbatim("bdi", name),
      `, budget ${money.budget}`,
      isActing && " ◀ this event",
      isMarked && " ◀ this finding",
    ),
    drawMoney(money),
  );
  made.classList.toggle("acting", isActing);
  made.classList.toggle("marked", isMarked);
  return made;
}

function drawCommittee(money: Money): HTMLElement {
  return element(
    "div.committee",
    heading("h3", "The committee", "comitato"),
    element("p", `It had ${money.budget} to spend.`),
    drawMoney(money),
  );
}

/** Each part is as wide as its share of the money, but never too narrow for its label. */
function drawMoney({ budget, left, projects }: Money): HTMLElement {
  const bar = element("ul.bar");
  const add = (part: HTMLElement, amount: number): void => {
    part.style.flexGrow = `${budget > 0 ? (1000 * amount) / budget : 1}`;
    bar.append(part);
  };
  const labelled = (label: string, amount: number, kind: string): HTMLElement =>
    element(`li.tile.${kind}`, element("b", label), " ", element("span", `${amount}`));
  let unshownCost = budget - left;
  for (const project of projects.shown) {
    add(tile(project), project.cost ?? 0);
    unshownCost -= project.cost ?? 0;
  }
  if (projects.rest > 0) add(labelled(`${projects.rest} more`, unshownCost, "others"), unshownCost);
  add(labelled("left", left, "left"), left);
  return bar;
}
