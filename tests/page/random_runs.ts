// Whatever a student does, undo brings back each text that was opened or typed, with its name and line ends.

import assert from "node:assert/strict";
import type { Student } from "./browser";
import { visit } from "./visit";

const SEEDS = 12;
const STEPS = 14;
const EDITORS = { events: "Input", output: "Your output" } as const;
const NAMES = ["events", "output"] as const;
const ACTIONS = ["open", "type", "example", "random", "fix", "undo"] as const;
type Name = (typeof NAMES)[number];
type Action = (typeof ACTIONS)[number];

function dice(seed: number): (sides: number) => number {
  return (sides) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return (seed >>> 16) % sides;
  };
}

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

async function undo(student: Student, name: Name) {
  await student.page.locator(`#${name}-undo`).click();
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
    await student.press("Fix");
    await student.page.locator("#events-notice:not(:empty)").waitFor();
  } else {
    await undo(student, name);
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
    const history = {
      events: [await valueOf(student, "events")],
      output: [await valueOf(student, "output")],
    };
    for (let step = 1; step <= STEPS; step++) {
      await student.page.clock.setFixedTime((now += 1000));
      const action = ACTIONS[roll(ACTIONS.length)];
      await act(student, action, NAMES[roll(2)], step);
      for (const name of NAMES) {
        const value = await valueOf(student, name);
        if (value === history[name].at(-1)) continue;
        if (action !== "undo") history[name].push(value);
        else history[name].pop();
        assert.equal(value, history[name].at(-1), `step ${step}`);
      }
    }
    const due = new Set([...history.events, ...history.output]);
    for (const name of NAMES) {
      for (let step = 0; step <= STEPS && history[name].some((value) => due.has(value)); step++) {
        for (const each of NAMES) due.delete(await valueOf(student, each));
        await undo(student, name);
      }
    }
    assert.deepEqual([...due], []);
  });
}
