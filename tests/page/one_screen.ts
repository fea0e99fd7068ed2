// The first mistake and the working behind it, on a small laptop's screen.

import assert from "node:assert/strict";
import { type Student, native } from "./browser";
import { visit } from "./visit";

const LAPTOP = { viewport: { width: 1366, height: 657 } };
const YEAR = native("generate --seed 3");
const RIGHT = native("run year", { year: YEAR });

async function assertInView({ page }: Student, ...selectors: string[]) {
  for (const selector of selectors) {
    const box = await page.locator(selector).first().boundingBox();
    const height = page.viewportSize()?.height ?? 0;
    assert.ok(box && box.y >= 0 && box.y + box.height <= height, `${selector}: ${JSON.stringify(box)}`);
  }
}

async function give(student: Student, year: string, output: string) {
  await student.openFile("events", year);
  await student.openFile("output", output);
}

const project = (id: number, cost: number, isee: number) => `proposta ${id} P${id} ${cost} 1 ${isee} 1 1\n`;

visit(
  "a wrong selection is in view with its working, and nothing scrolls inside anything",
  async (student) => {
    await give(student, YEAR, RIGHT.replace(/(Ente \d+ finanzia) \d+/, "$1"));
    await assertInView(student, "#status", "#findings li", ".totals", ".differs");
    assert.match(
      await student.read(".differs .working"),
      /^100·\(4−\d\) \+ 4·\(99−\d+\) \+ \(364−\d+\) \+ \(364−\d+\) = \d+$/,
    );
    const nested = await student.page.evaluate(() => {
      const scrolls = (box: Element) =>
        box.scrollHeight > box.clientHeight && /auto|scroll/.test(getComputedStyle(box).overflowY);
      const boxes = [...document.querySelectorAll("*")].filter(scrolls);
      return boxes.filter((box) => boxes.some((outer) => outer !== box && outer.contains(box))).length;
    });
    assert.deepEqual(
      [nested, await student.page.evaluate("document.documentElement.scrollHeight")],
      [0, 657],
    );
    assert.doesNotMatch(await student.read("#verdict"), /`|--trace|\d,\d{3}/);
  },
  LAPTOP,
);

visit(
  "a wrong committee shows the first pick that it lacks, from any start",
  async (student) => {
    const year = native("generate --selections 0").trimEnd();
    await give(student, year, native("run year", { year }).replace(/(Comitato finanzia) \d+/, "$1"));
    await assertInView(student, "#status", "#findings li", ".totals", ".lacking", ".first-lacking table");
    assert.match(await student.read(".lacking"), /^Pick \d+, project \d+, is the first/);
    const start = await student.page.locator("#start option").last().getAttribute("value");
    await student.page.locator("#start").selectOption(start);
    await student.page.locator(".picks").getByText(`Pick 1: project ${start}`).waitFor();
    await student.press("Next");
    await student.page.getByRole("heading", { name: "At the end of the year" }).waitFor();
  },
  LAPTOP,
);

visit(
  "a later finding and its picture give the same best set, on a phone too",
  async (student) => {
    const funders = "registrazione 1 A 5 1 1 1 1\nregistrazione 2 B 5 1 50 1 1\n";
    const year = `${funders}${project(1, 5, 1)}${project(2, 5, 50)}${project(3, 5, 60)}${project(4, 5, 90)}selezione 1\nselezione 2\n`;
    await give(student, year, "Ente 1 finanzia 2 budget residuo 0\nEnte 2 finanzia 4 budget residuo 0\n");
    const later = student.page.locator("#later-findings button").first();
    assert.match(`${await later.textContent()}`, /1484 is possible with project 3$/);
    await later.click();
    await student.page.getByRole("heading", { name: "After line 8" }).waitFor();
    assert.match(await student.read(".differs"), /^Only in the best set.*3 P3/);
    await assertInView(student, ".totals");
  },
  { viewport: { width: 360, height: 640 } },
);

visit(
  "among 100 projects the difference comes first, and a cost over the budget is marked",
  async (student) => {
    const ids = Array.from({ length: 101 }, (_, index) => index + 1);
    const projects = ids.map((id) => project(id, 1, id === 101 ? 9 : 1)).join("");
    await give(
      student,
      `registrazione 1 A 100 1 1 1 1\n${projects}selezione 1\n`,
      `Ente 1 finanzia ${ids.join(" ")} budget residuo -1\n`,
    );
    await assertInView(student, ".differs", ".over");
    assert.match(await student.read(".differs"), /^Only in your set.*101 P101/);
    assert.equal(await student.read(".over"), "cost 101 of 100, over the budget");
  },
  LAPTOP,
);
