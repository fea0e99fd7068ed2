// Asks the core for the picture that is wanted now, and puts it on the screen.

import type { About, Picture } from "./answers";
import type { Core } from "./core";
import { byId, element, fill, switchButton } from "./dom";
import type { Editor } from "./editor";
import { drawPicture, pictureTitle } from "./picture";

const NO_PICTURE =
  "This finding is about no event, so it has no picture. Put the cursor on an event to see one.";

export interface Target {
  /** `null` for no picture. */
  moment: number | null;
  /** The id from which to follow the committee, if the student has asked for one. */
  start?: string;
  /** Whom to mark. */
  subject?: string | null;
  /** Whether the student asked for it, so that the page itself may scroll to the mark. */
  wasClicked?: boolean;
}

export class PicturePane {
  picture: Picture | null = null;
  private target: Target = { moment: null };
  private drawing: "not yet" | "idle" | "busy" = "not yet";

  constructor(
    private readonly core: Core,
    private readonly about: About,
    private readonly input: Editor,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** It draws nothing more until `start`. */
  stop(): void {
    this.drawing = "not yet";
  }

  clear(): void {
    this.stop();
    this.setPicture(null);
    fill(byId("moment"), "The year");
  }

  /** For when the core has a valid input. */
  start(): Promise<void> {
    this.drawing = "idle";
    return this.draw();
  }

  show(target: Target): void {
    this.target = target;
    this.draw().catch(this.onFailure);
  }

  private async draw(): Promise<void> {
    if (this.drawing !== "idle") return;
    this.drawing = "busy";
    let target;
    let picture;
    do {
      target = this.target;
      const { moment, start, subject } = target;
      picture = moment === null ? null : await this.core.call("picture", moment, start, subject);
    } while (target !== this.target);
    this.drawing = "idle";
    this.setPicture(picture);
    if (picture) return this.fillWith(picture, target);
    fill(byId("moment"), "No picture");
    fill(byId("picture"), element("p.quiet", NO_PICTURE));
  }

  private fillWith(picture: Picture, target: Target): void {
    const box = byId("picture");
    const hadFocus = document.activeElement?.id === "start";
    const event = picture.line === null ? "" : this.input.lineText(picture.line);
    fill(byId("moment"), ...pictureTitle(picture, event));
    fill(box, ...drawPicture(picture, (start) => this.show({ moment: this.about.committee, start })));
    if (hadFocus) document.getElementById("start")?.focus();
    if (target.start !== undefined) return;
    const marked = box.querySelector<HTMLElement>(".marked");
    const isFarDown = marked && marked.offsetTop + marked.offsetHeight > box.clientHeight;
    box.scrollTop = isFarDown ? marked.offsetTop - box.clientHeight / 2 : 0;
    if (target.wasClicked) marked?.scrollIntoView({ block: "nearest" });
  }

  private setPicture(picture: Picture | null): void {
    this.picture = picture;
    switchButton("previous", Boolean(picture?.previous));
    switchButton("next", Boolean(picture?.next));
  }
}
