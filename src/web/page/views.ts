// The one chosen place, and everything that shows it: the list, the two editors and the last column's views.

import type { About, Destination, FileName, Judged, Label, Located, Picture } from "./answers";
import { comparisonTable } from "./comparison";
import type { Core } from "./core";
import { byId, element, fill, switchButton } from "./dom";
import type { Editor } from "./editor";
import { atLine } from "./findings";
import { drawPicture, pictureTitle } from "./picture";
import { RightOutput } from "./right_output";

export const VIEWS = ["picture", "comparison", "right", "about"] as const;
type View = (typeof VIEWS)[number];

/** The box of each view that scrolls. */
const BOXES = { picture: "picture", comparison: "comparison", right: "right-box", about: "about" } as const;
/** What stands for the place in a view, best first. A view with none of them shows its start. */
const MARKS = [".chosen", ".marked", ".first-lacking"];
const NOWHERE: Destination = { labels: [], moment: null, subject: null, position: null };
const NO_PICTURE =
  "This finding is about no event, so it has no picture. Put the cursor on an event to see one.";

interface Place {
  destination: Destination;
  /** The entry of the list that it was chosen by. */
  item?: Element | null;
  /** The id from which to follow the committee, if the student has asked for one. */
  start?: string;
  /** Whether the student asked for it, so that the page itself may scroll to the mark. */
  wasClicked?: boolean;
  /** Whether it is only where the cursor happens to be. */
  isByDefault?: boolean;
}

export class Views {
  picture: Picture | null = null;
  readonly right = new RightOutput();
  private place: Place = { destination: atLine(1) };
  private shown: View = "picture";
  private verdict: Judged["verdict"] | null = null;
  private drawing: "not yet" | "idle" | "busy" = "not yet";

  constructor(
    private readonly core: Core,
    private readonly about: About,
    private readonly editors: Record<FileName, Editor>,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** It draws nothing more until `start`. */
  stop(): void {
    this.drawing = "not yet";
    byId("views").removeAttribute("aria-busy");
  }

  clear(): void {
    this.stop();
    this.setPicture(null);
    this.right.set(null);
    fill(byId("moment"), "The year");
    Object.values(this.editors).forEach((editor) => editor.clearMarks());
  }

  /** For when the core has a valid input, and has judged any output. With no finding, the cursor is the place. */
  start(verdict: Judged["verdict"] | null, finding?: Destination, item?: Element | null): Promise<void> {
    this.verdict = verdict;
    this.drawing = "idle";
    if (finding) return this.moveTo({ destination: finding, item });
    return this.moveTo({ destination: atLine(this.editors.events.line), isByDefault: true });
  }

  open(view: View): void {
    this.shown = view;
    for (const each of VIEWS) {
      byId(`${each}-view`).hidden = each !== view;
      byId(`show-${each}`).setAttribute("aria-pressed", `${each === view}`);
    }
    this.reveal(true);
  }

  followCursor(line: number): void {
    this.moveTo({ destination: atLine(line) }).catch(this.onFailure);
  }

  goTo(moment?: number | null): void {
    if (!moment) return;
    const destination = atLine(moment);
    if (moment >= this.about.committee) destination.labels = [];
    this.moveTo({ destination }).catch(this.onFailure);
  }

  /** A message was clicked. The keyboard goes where the eyes do: to its view, or else to its line. */
  readonly choose = (destination: Destination, item: HTMLElement): void => {
    for (const name of ["events", "output"] as const) {
      const label = labelIn(name, destination);
      if (label) this.editors[name].putCursor(label);
    }
    const hasPicture = destination.moment !== null;
    if (this.shown === "about" && hasPicture) this.open("picture");
    const showsOutputs = this.shown === "comparison" || this.shown === "right";
    const isInTheView = hasPicture || (showsOutputs && labelIn("output", destination) !== undefined);
    if (isInTheView) {
      byId(BOXES[this.shown]).focus({ preventScroll: true });
    } else {
      this.editors[destination.labels[0]?.file ?? "events"].focus();
    }
    this.moveTo({ destination, item, wasClicked: isInTheView }).catch(this.onFailure);
  };

  private async moveTo(place: Place): Promise<void> {
    this.place = place;
    byId("verdict").querySelector(".chosen")?.classList.remove("chosen");
    place.item?.classList.add("chosen");
    const event = labelIn("events", place.destination);
    this.editors.events.point(event ? { line: event.line, isGap: false } : null, event?.from);
    if (this.drawing !== "idle") return;

    this.drawing = "busy";
    byId("views").setAttribute("aria-busy", "true");
    let picture;
    let located;
    do {
      place = this.place;
      const { moment, subject } = place.destination;
      picture = moment === null ? null : await this.core.call("picture", moment, place.start, subject);
      located = await this.core.call("locate", place.destination);
      // A blue line in an output that nobody asked about would read as a missing line.
      if (place.isByDefault && located.spots.right?.isGap) located = await this.core.call("locate", NOWHERE);
    } while (place !== this.place);
    this.drawing = "idle";
    this.drawPicture(picture);
    this.drawOutputs(located);
    // Another start leaves the picture where it is.
    if (place.start === undefined) this.reveal(place.wasClicked ?? false);
    byId("views").removeAttribute("aria-busy");
  }

  private drawPicture(picture: Picture | null): void {
    this.setPicture(picture);
    if (!picture) {
      fill(byId("moment"), "No picture");
      return fill(byId("picture"), element("p.quiet", NO_PICTURE));
    }
    const hadFocus = document.activeElement?.id === "start";
    const event = picture.line === null ? "" : this.editors.events.lineText(picture.line);
    const onStart = (start: string): void => void this.moveTo({ ...this.place, start }).catch(this.onFailure);
    fill(byId("moment"), ...pictureTitle(picture, event));
    fill(byId("picture"), ...drawPicture(picture, this.place.destination.subject !== null, onStart));
    if (hadFocus) document.getElementById("start")?.focus();
  }

  private drawOutputs({ spots, comparison }: Located): void {
    const label = labelIn("output", this.place.destination);
    this.editors.output.point(spots.output, spots.output?.isGap ? 0 : label?.from);
    fill(byId("comparison"), ...comparisonTable(comparison, this.verdict === "wrong"));
    this.right.draw(spots.right);
  }

  /** Scrolls the open view to the place. */
  private reveal(mayScrollThePage: boolean): void {
    const box = byId(BOXES[this.shown]);
    const mark = MARKS.map((selector) => box.querySelector(selector)).find((found) => found !== null);
    box.scrollTo(0, 0);
    if (mark) {
      const { top, height } = mark.getBoundingClientRect();
      const distance = top - box.getBoundingClientRect().top;
      const roomAbove = Math.max(0, (box.clientHeight - height) / 2);
      if (distance + height > box.clientHeight) box.scrollTop = distance - roomAbove;
    }
    if (!mayScrollThePage) return;
    // On a phone, the views are below the findings.
    byId("views").scrollIntoView({ block: "start" });
    mark?.scrollIntoView({ block: "nearest", inline: "start" });
    box.scrollLeft = 0;
  }

  private setPicture(picture: Picture | null): void {
    this.picture = picture;
    switchButton("previous", Boolean(picture?.previous));
    switchButton("next", Boolean(picture?.next));
  }
}

function labelIn(name: FileName, destination: Destination): Label | undefined {
  return destination.labels.find(({ file }) => file === name);
}
