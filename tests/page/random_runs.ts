// Whatever a student does, the editors hold a pair that they held together before, and Undo brings back every
// pair, with its names and line ends.

import assert from "node:assert/strict";
import type { Student } from "./browser";
import { dice } from "./dice";
import { visit } from "./visit";

const SEEDS = 12;
const STEPS = 18;
const EDITORS = { events: "Input", output: "Your output" } as const;
const NAMES = ["events", "output"] as const;
const ACTIONS = ["open", "type", "example", "random", "fix", "undo", "undo", "redo"] as const;
type Name = (typeof NAMES)[number];
type Action = (typeof ACTIONS)[number];

/** The input's line ends show in what Save writes. */
async function valueOf(student: Student, name: Name): Promise<string> {
  const label = await student.read(`#${name}-name`);
  let text = await student.text("Your output");
  if (name === "events") {
    // A browser allows few downloads in a second, so the file is read before it becomes one.
    await student.press("Save input");
    text = await student.page.evaluate("window.lastSaved");
  }
  return JSON.stringify({ name, label, text });
}

async function pairOf(student: Student): Promise<string> {
  return `${await valueOf(student, "events")} ${await valueOf(student, "output")}`;
}

/** By the button, or by its key in either editor or outside both. */
async function move(student: Student, action: "undo" | "redo", way: number) {
  const key = action === "undo" ? "Control+z" : "Control+y";
  if (way === 0) await student.page.locator(`#${action}`).click({ force: true });
  else if (way === 1) await student.page.locator("#verdict").press(key);
  else await student.editor(EDITORS[NAMES[way - 2]]).press(key);
  await student.settle();
}

/** `number` makes a text unique. */
async function act(student: Student, action: Action, name: Name, number: number) {
  const text = name === "events" ? `STAMPA\nritiro ${number}\n` : `Enti\n${number} E 0\n`;
  if (action === "open") {
    await student.openFile(name, number % 2 ? text : text.replaceAll("\n", "\r\n"), `file-${number}.txt`);
  } else if (action === "type") {
    await student.type(EDITORS[name], text);
  } else if (action === "example") {
    await student.page.getByRole("button", { name: "Example" }).click({ clickCount: 1 + (number % 2) });
  } else if (action === "random") {
    const before = await student.read("#events-name");
    await student.press("Random input");
    await student.page.locator("#events-name").filter({ hasNotText: before }).waitFor();
  } else if (action === "fix") {
    // The notice may still hold an earlier Fix's words, or get those of the last Save.
    const notice = student.page.locator("#events-notice:not(:empty)");
    await student.page.evaluate("document.getElementById('events-notice').replaceChildren()");
    await student.press("Fix");
    await notice.filter({ hasNotText: "Saved as it is" }).waitFor();
  } else {
    await move(student, action, number % 4);
  }
  await student.settle();
}

for (let seed = 1; seed <= SEEDS; seed++) {
  visit(`random run ${seed} loses nothing`, async (student) => {
    // The editor joins changes that come within half a second, and a student is slower than that.
    let now = Date.now();
    await student.page.evaluate(() => {
      URL.createObjectURL = (blob) => {
        Object.assign(window, { lastSaved: (blob as Blob).text() });
        return "";
      };
      HTMLAnchorElement.prototype.click = () => {};
    });
    const roll = dice(seed);
    let pair = await pairOf(student);
    const held = new Set([pair]);
    // What the next Undo and the next Redo must bring, as far as the steps so far tell.
    let [past, undone]: string[][] = [[], []];
    for (let step = 1; step <= STEPS; step++) {
      await student.page.clock.setFixedTime((now += 1000));
      const action = ACTIONS[roll(ACTIONS.length)];
      await act(student, action, NAMES[roll(2)], step);
      const before = pair;
      pair = await pairOf(student);
      if (action === "undo" || action === "redo") {
        assert.ok(held.has(pair), `step ${step}: ${pair}`);
        const [from, to] = action === "undo" ? [past, undone] : [undone, past];
        if (from.length > 0) assert.equal(pair, from.pop(), `step ${step}`);
        if (pair !== before) to.push(before);
      } else if (pair !== before) {
        past = undone.length > 0 ? [before] : [...past, before];
        undone = [];
        held.add(pair);
      }
    }
    for (const action of ["redo", "undo"] as const) {
      held.delete(await pairOf(student));
      while (await student.page.locator(`#${action}[aria-disabled=false]`).count()) {
        await move(student, action, 0);
        held.delete(await pairOf(student));
      }
    }
    assert.deepEqual([...held], []);
  });
}
