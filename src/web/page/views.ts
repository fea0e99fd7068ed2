// The last column shows one of these at a time.

import { byId } from "./dom";
import { scrollToRow } from "./findings";

export const VIEWS = ["picture", "comparison", "right", "about"] as const;
type View = (typeof VIEWS)[number];

export function showView(shown: View): void {
  for (const view of VIEWS) {
    byId(`${view}-view`).hidden = view !== shown;
    byId(`show-${view}`).setAttribute("aria-pressed", `${view === shown}`);
  }
  if (shown === "comparison") {
    scrollToRow(byId("comparison"));
    // On a phone, it may be below the screen.
    byId("views").scrollIntoView({ block: "nearest" });
  }
}
