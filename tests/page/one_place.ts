// Whatever is loaded or chosen, the open view has the chosen place marked and on the screen.

import assert from "node:assert/strict";
import { type Student, native } from "./browser";
import { dice } from "./dice";
import { visit } from "./visit";

const SEEDS = 8;
const STEPS = 25;
const LAPTOP = { viewport: { width: 1366, height: 657 } };
const PHONE = { viewport: { width: 360, height: 640 } };
const VIEWS = ["Picture", "Both outputs", "Right output"] as const;
type View = (typeof VIEWS)[number];
const YEAR = native("generate --seed 7 --projects 120 --reports 14");
const RIGHT = native("run year", { year: YEAR });
const LINES = RIGHT.trimEnd().split("\n");
const ROWS_OF_PROJECTS = LINES.flatMap((line, index) => (/^\d+ Progetto/.test(line) ? [index] : []));

/** Both lines count from 1. For a row that is missing, `printed` is the line after the gap. */
interface Mistake {
  right: number;
  printed: number;
  isMissing: boolean;
  /** What stands on the printed line. */
  text: string;
}

/** Spoils the rows of three different projects, far apart and each in another field, so that each has a finding of its own. */
function spoil(roll: (sides: number) => number): { output: string; mistakes: Mistake[] } {
  const lines: (string | null)[] = [...LINES];
  const mistakes: Mistake[] = [];
  const ids = new Set<string>();
  const third = Math.floor(ROWS_OF_PROJECTS.length / 3);
  while (mistakes.length < 3) {
    const index = ROWS_OF_PROJECTS[mistakes.length * third + roll(third - 2)];
    const [id] = LINES[index].split(" ");
    if (ids.has(id)) continue;
    ids.add(id);
    const isMissing = roll(2) === 0;
    const fields = LINES[index].split(" ");
    fields[fields.length - 1 - mistakes.length] += "9";
    lines[index] = isMissing ? null : fields.join(" ");
    const text = lines[index] ?? LINES[index + 1];
    const lost = mistakes.filter((earlier) => earlier.isMissing).length;
    mistakes.push({ right: index + 1, printed: index + 1 - lost, isMissing, text });
  }
  return { output: `${lines.filter((line) => line !== null).join("\n")}\n`, mistakes };
}

/** A line may be wider than its box, so only its height counts. */
async function assertShown(
  { page }: Student,
  selector: string,
  box: string,
  onScreen: boolean,
  what: string,
) {
  await page
    .waitForFunction(
      ([selector, box, onScreen]) => {
        const [mark, around] = [selector, box].map((one) =>
          document.querySelector(one)?.getBoundingClientRect(),
        );
        if (!mark || !around || mark.height === 0) return false;
        const isInBox = mark.top >= around.top - 1 && mark.bottom <= around.bottom + 1;
        return isInBox && (!onScreen || (mark.top >= -1 && mark.bottom <= innerHeight + 1));
      },
      [selector, box, onScreen] as const,
      { timeout: 5000 },
    )
    .catch(() => assert.fail(`${what}: ${selector} is not in view`));
}

async function assertMarked(student: Student, view: View, mistake: Mistake, onScreen: boolean, what: string) {
  const right = LINES[mistake.right - 1];
  const printed = mistake.text;
  await assertShown(student, "#output-editor .pointed", "#output-editor", false, what);
  assert.equal(await student.read("#output-editor .pointed"), printed, what);
  assert.equal(
    await student.page.locator("#output-editor .gap-before").count(),
    Number(mistake.isMissing),
    what,
  );
  if (view === "Picture") {
    assert.equal(await student.read("#picture .marked b"), `#${right.split(" ")[0]}`, what);
    await assertShown(student, "#picture .marked", "#picture", onScreen, what);
  } else if (view === "Both outputs") {
    const cells = await student.page.locator("tr.chosen td").allTextContents();
    const due = mistake.isMissing ? ["", "(no line)"] : [`${mistake.printed}`, printed];
    assert.deepEqual(cells, [right, "≠", ...due], what);
    await assertShown(student, "tr.chosen", "#comparison", onScreen, what);
  } else {
    const before = await student.page
      .locator("#right .chosen")
      .evaluate((mark) => mark.previousSibling?.textContent);
    assert.equal(before?.split("\n").length, mistake.right, what);
    await assertShown(student, "#right .chosen", "#right-box", onScreen, what);
  }
}

for (let seed = 1; seed <= SEEDS; seed++) {
  const screen = seed % 4 === 0 ? PHONE : LAPTOP;
  visit(
    `random run ${seed} keeps the place in view, at ${screen.viewport.width} px`,
    async (student) => {
      assert.ok(LINES.length > 700);
      const roll = dice(seed);
      await student.openFile("events", YEAR);
      let view: View = "Picture";
      let mistakes: Mistake[] = [];
      let chosen = 0;
      for (let step = 0; step < STEPS; step++) {
        const action = step === 0 ? "open" : ["open", "paste", "choose", "choose", "view", "view"][roll(6)];
        if (action === "view") {
          view = VIEWS[roll(VIEWS.length)];
          await student.press(view);
        } else if (action === "choose") {
          chosen = roll(mistakes.length);
          await student.page.locator("#verdict li > .headline:not(.silent)").nth(chosen).click();
        } else {
          const spoilt = spoil(roll);
          [mistakes, chosen] = [spoilt.mistakes, 0];
          if (action === "open") await student.openFile("output", spoilt.output);
          else await student.type("Your output", spoilt.output);
        }
        await student.settle();
        // On a phone, a new text leaves the page at its editor.
        const onScreen = screen === LAPTOP || action === "view" || action === "choose";
        await assertMarked(student, view, mistakes[chosen], onScreen, `step ${step}, ${action}, ${view}`);
      }
    },
    screen,
  );
}

visit("a new output scrolls the input to its finding, even from under the cursor", async (student) => {
  await student.openFile("events", YEAR);
  await student.editor("Input").press("Control+End");
  await student.openFile("output", spoil(dice(2)).output);
  await assertShown(student, "#events-editor .pointed", "#events-editor", false, "a new output");
});

visit("the editor stays still while the student types", async (student) => {
  await student.openFile("events", YEAR);
  await student.openFile("output", spoil(dice(1)).output);
  await student.editor("Your output").press("Control+End");
  await student.page.keyboard.type("x");
  await student.settle();
  await assertShown(student, "#output-editor .cm-activeLine", "#output-editor", true, "typing");
  await student.page.keyboard.press("Control+z");
  await student.settle();
  await assertShown(student, "#output-editor .cm-activeLine", "#output-editor", true, "undo");
});

visit(
  "a silent event leads to its line, and a cause that explains all leaves one finding",
  async (student) => {
    assert.equal(await student.page.locator("#verdict li.finding").count(), 1);
    await student.page.locator(".silent").click();
    await student.page.getByRole("heading", { name: "After line 9: ritiro 8" }).waitFor();
    assert.equal(await student.read("#events-editor :is(.pointed.cm-activeLine)"), "ritiro 8");
    await student.page.locator(".cause button").click();
    await student.settle();
    assert.match(await student.read(".funder.marked"), /^Funder 1 /);
  },
);

visit("a click on a message of the checker puts the cursor on its line", async (student) => {
  await student.openFile("events", "stampa\nritirro 1\nstampa\n");
  await student.page.locator("#check li button").click();
  await student.page.keyboard.type("#");
  assert.equal(await student.text("Input"), "stampa\n#ritirro 1\nstampa\n");
});

visit("only other money or projects make a later picture warn", async (student) => {
  await student.press("Committee");
  await student.page.getByText("Your output goes wrong earlier, at the event on line 10.").waitFor();
  await student.openFile("events", YEAR);
  for (const slip of [
    RIGHT.replace(/ budget residuo \d+/, ""),
    RIGHT.replace(/^Ente .*\n/m, ""),
    RIGHT.replace(/^(\d+) Progetto\d+/gm, "$1 (null)"),
    RIGHT.replace(/^(\d+ Progetto.*) \d+$/gm, "$1"),
  ]) {
    await student.openFile("output", slip);
    await student.press("Committee");
    await student.page.locator(".picks").waitFor();
    assert.doesNotMatch(await student.read("#picture"), /other money/);
  }
});

visit(
  "a usual event fits its editor at 1280 px, and the buttons fit a phone with large text",
  async (student) => {
    await student.openFile("events", "registrazione 12 Fondazione12 1234 3 25 120 300\n");
    const overflow = (selector: string) =>
      student.page
        .locator(selector)
        .first()
        .evaluate((box) => box.scrollWidth - box.clientWidth);
    assert.equal(await overflow("#events-editor .cm-scroller"), 0);
    await student.page.setViewportSize(PHONE.viewport);
    await student.page.addStyleTag({ content: "html { font-size: 150% } body { font-size: 21px }" });
    assert.equal(await overflow("html"), 0);
  },
);
