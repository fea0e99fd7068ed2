// Every view follows the chosen finding.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Student, native, scratch } from "./browser";
import { visit } from "./visit";

const SOLUTION = "tests/fixtures/solution.c";
const PROGRAM = join(scratch, "solution");
const YEAR = native("generate --seed 3");
const RIGHT = native("run year", { year: YEAR });
const FINDINGS = "#findings li, #later-findings li";
const MOST_CHOSEN = 4;
const LAPTOP = { viewport: { width: 1366, height: 657 } };
const PHONE = { viewport: { width: 360, height: 640 } };

execFileSync("cc", ["-w", "-O1", "-o", PROGRAM, SOLUTION]);
const MISTAKES = new Set(readFileSync(SOLUTION, "utf8").match(/(?<=\bM\()(?!name\))\w+(?=\))/g));

function printedWith(mistake: string, year = YEAR): string {
  const input = join(scratch, "input-of-the-program");
  writeFileSync(input, year);
  return spawnSync(PROGRAM, [input], { env: { MISTAKE: mistake }, encoding: "utf8", timeout: 3000 }).stdout;
}

async function give(student: Student, output: string, year = YEAR) {
  await student.openFile("events", year);
  await student.openFile("output", output);
}

/** Returns when its picture has been drawn. */
async function choose({ page }: Student, selector: string, index = 0) {
  await page.evaluate("document.getElementById('picture').replaceChildren()");
  await page.locator(selector).nth(index).locator("button").first().click();
  await page.locator("#picture > *").first().waitFor({ state: "attached" });
}

const numbers = (text = "") => text.match(/\d+/g) ?? [];

/** The chosen finding, the table's row and the picture. Returns how many claims were compared. */
async function assertAgreement(student: Student, what: string): Promise<number> {
  const finding = await student.read(".findings > .chosen > :is(.headline, p):not(.places, .quiet, .silent)");
  const shouldBe = await student.read("tr.chosen td:first-child");
  what += `: ${finding}`;
  let compared = 0;

  const line = /(?:The|A) right line is ([^…]*)\.$/.exec(finding)?.[1];
  if (line && !finding.includes("it belongs under")) {
    assert.equal(shouldBe, line, what);
    compared++;
  }
  const set = /(?:should fund|is possible with) projects? ([\d, ]+(?:and \d+)?)(?::|\n)/.exec(finding)?.[1];
  if (set) {
    assert.deepEqual(numbers(shouldBe.split("finanzia")[1]).slice(0, -1), numbers(set), what);
    const [, size, cost, money] =
      /(\d+) projects?, cost (\d+) of (\d+)/.exec(await student.read(".total p:last-child")) ?? [];
    assert.deepEqual(
      [Number(size), money - cost],
      [numbers(set).length, Number(numbers(shouldBe).at(-1))],
      what,
    );
    compared++;
  }
  const [, role, id] = /^in the row of (funder|project) (\d+)/.exec(finding) ?? [];
  if (role === "funder" && line) {
    const [, , ...rest] = line.split(" ");
    const drawn = (await student.read(".funder.marked .tile b")).split("\n").slice(0, -1);
    assert.match(await student.read(".funder.marked b"), new RegExp(`^Funder ${id}\\b`), what);
    assert.deepEqual(
      drawn.sort(),
      rest
        .slice(0, -1)
        .map((project) => `#${project}`)
        .sort(),
      what,
    );
    assert.equal(await student.read(".funder.marked .left span"), rest.at(-1), what);
  } else if (role === "project") {
    assert.equal(await student.read(".tile.marked b"), `#${id}`, what);
  }
  if (role) assert.ok(await student.isInView(".marked"), what);
  return compared;
}

visit(
  "for each planted mistake, the table and the picture give the finding's right line",
  async (student) => {
    let compared = 0;
    await student.openFile("events", YEAR);
    for (const mistake of MISTAKES) {
      // No cause gives this last row, so the later findings are shown too.
      await student.openFile("output", `${printedWith(mistake)}9999 Altro 1 1 1 1 1\n`);
      const count = await student.page.locator(FINDINGS).locator("button:not(.silent)").count();
      for (let index = 0; index < Math.min(count, MOST_CHOSEN); index++) {
        await choose(student, "#findings li:has(button), #later-findings li:has(button)", index);
        compared += await assertAgreement(student, mistake);
      }
    }
    // The findings stop where the year is no longer known, so some mistakes get none with a right line.
    assert.ok(compared * 4 > MISTAKES.size * 3, `${compared} claims for ${MISTAKES.size} mistakes`);
  },
  LAPTOP,
);

visit("the right output says that the other views go on from the student's sets", async (student) => {
  await give(student, printedWith("greedy_by_preference"));
  assert.equal(await student.read("#right"), RIGHT);
  assert.match(await student.read("#right-caveat"), /^Your program chose other sets/);
  await student.openFile("output", RIGHT);
  assert.equal(await student.read("#right-caveat"), "");
});

for (const screen of [LAPTOP, PHONE]) {
  visit(
    `Both outputs is at the difference though it was open before, at ${screen.viewport.width} px`,
    async (student) => {
      await student.press("Both outputs");
      await give(student, RIGHT.replace(/\d+\n$/, "999\n"));
      await student.page.locator("#views").scrollIntoViewIfNeeded();
      assert.ok(await student.isInView("tr.chosen"));
      await choose(student, FINDINGS);
      assert.ok(await student.isInView("tr.chosen"));
      await student.press("Picture");
      await choose(student, FINDINGS);
      assert.equal(await student.page.evaluate("document.activeElement.id"), "picture");
      assert.ok(await student.isInView(".marked"));
      assert.match(await student.read(".committee .bar"), /^#\d+/);
    },
    screen,
  );
}

visit(
  "the committee opens on the student's own start, with their project among the rivals",
  async (student) => {
    const year = native("generate --selections 0").trimEnd();
    const right = native("run year", { year });
    const [, ids] = /Comitato finanzia ([\d ]+) budget/.exec(right) ?? [];
    const [, winner] = /project (\d+)[^\n]*the start/.exec(native("run --trace year", {}, "stderr")) ?? [];
    const own = ids.split(" ").filter((id) => id !== winner);
    await give(
      student,
      right.replace(`Comitato finanzia ${ids}`, `Comitato finanzia ${own.join(" ")}`),
      year,
    );
    assert.ok(own.includes(await student.page.locator("#start").inputValue()));
    assert.match(await student.read("#picture"), /We chose this start/);
    assert.match(await student.read(".first-lacking table"), /\d, in your set/);
  },
);

visit("a cause leads to its line, and Next moves the place on", async (student) => {
  await student.page.locator(".cause button").click();
  await student.page.getByRole("heading", { name: "After line 9: ritiro 8" }).waitFor();
  assert.equal(await student.page.locator(".cause.chosen").count(), 1);
  await choose(student, FINDINGS);
  await student.press("Next");
  await student.page.getByRole("heading", { name: "After line 11" }).waitFor();
  assert.equal(await student.page.locator("#verdict .chosen, .marked").count(), 0);
  // That event prints nothing, so each output marks the gap before the next line.
  assert.equal(await student.page.locator(".gap-before").count(), 3);
});

visit("a stray line has no picture, and a slip of wording casts no doubt", async (student) => {
  await give(student, `debug\n${RIGHT}`);
  assert.equal(await student.read("#moment"), "No picture");
  await student.openFile("output", RIGHT.replaceAll("Ente ", "ente "));
  await student.press("Committee");
  await student.page.locator(".picks").waitFor();
  assert.doesNotMatch(await student.read("#picture"), /other money/);
});

visit(
  "an error far to the right is scrolled to",
  async (student) => {
    await student.openFile("events", `${"stampa\n".repeat(300)}proposta 1 ${"N".repeat(50)} 5 1 1 1 999\n`);
    await student.page.locator("#check li.error button").click();
    await student.page.waitForFunction(() => Boolean(document.querySelector(".cm-scroller")?.scrollLeft));
    assert.ok(await student.isInView("#events-editor .cm-lintRange-error"));
  },
  PHONE,
);
