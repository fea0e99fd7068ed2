// Shows what `run` prints, with its line numbers and the chosen line.

import type { Spot } from "./answers";
import { byId, element, fill, gapClass, switchButton } from "./dom";

/** More would make the page slow. */
const MOST_LINES = 20_000;
const ONLY_A_PART = "Only the lines around the marked one are shown. Copy and Save give them all.";

export class RightOutput {
  transcript: string | null = null;
  private lines: string[] = [];

  set(transcript: string | null): void {
    this.transcript = transcript;
    this.lines = transcript?.split("\n").slice(0, -1) ?? [];
    switchButton("copy", transcript !== null);
    switchButton("save", transcript !== null);
    fill(byId("right-notice"), this.lines.length > MOST_LINES && ONLY_A_PART);
    this.draw(null);
  }

  draw(spot: Spot | null): void {
    const { lines } = this;
    const chosen = spot ? Math.min(spot.line, lines.length) - 1 : 0;
    const start = Math.max(0, Math.min(chosen - MOST_LINES / 2, lines.length - MOST_LINES));
    const end = Math.min(start + MOST_LINES, lines.length);
    const text = (from: number, to: number): string => lines.slice(from, to).concat("").join("\n");
    const numbers = Array.from({ length: end - start }, (_, index) => start + index + 1);
    fill(byId("right-numbers"), numbers.join("\n"));
    if (!spot) return fill(byId("right"), text(start, end));
    const mark = element(`span.chosen.${gapClass(spot, lines.length)}`, text(chosen, chosen + 1));
    fill(byId("right"), text(start, chosen), mark, text(chosen + 1, end));
  }
}
