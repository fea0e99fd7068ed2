// For an output that is cut, or has lost or swapped a line, every view marks the lines of the finding.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { type Student, native } from "./browser";
import { visit } from "./visit";

const YEAR = readFileSync("examples/assignment.txt", "utf8");
const LINES = readFileSync("examples/assignment.expected", "utf8").trimEnd().split("\n");
const COMMITTEE = LINES.findIndex((line) => line.startsWith("Comitato"));
const EVENTS_THAT_PRINT = YEAR.split("\n").flatMap((line, index) =>
  /^(stampa|selezione)/.test(line) ? [index + 1] : [],
);

/** How the picture of the step that prints this line is titled. */
function titleOf(index: number): RegExp {
  if (index >= COMMITTEE) return index === COMMITTEE ? /^After the last event/ : /^At the end of the year/;
  const step = LINES.slice(0, index + 1).filter((line) => /^(Ente |Enti$)/.test(line)).length - 1;
  return new RegExp(`^After line ${EVENTS_THAT_PRINT[step]}:`);
}

/** A gap counts as the line that follows it. */
function marks({ page }: Student) {
  return page.evaluate(() => {
    const one = (selector: string) => document.querySelector(selector);
    const cells = [...document.querySelectorAll("tr.chosen td")].map((cell) => cell.textContent);
    const pointed = one("#output-editor .pointed");
    return {
      output: pointed?.textContent,
      isGap: /gap-/.test(pointed?.className ?? ""),
      right: one("#right .chosen")?.previousSibling?.textContent?.split("\n").length ?? 1,
      row: { right: cells[0], line: Number(cells[2]) },
      title: one("#moment")?.textContent ?? "",
    };
  });
}

async function give(student: Student, lines: string[]) {
  const output = lines.map((line) => `${line}\n`).join("");
  await student.openFile("output", output);
  const [finding] = JSON.parse(native("diff --format json year output", { year: YEAR, output })).findings;
  return { finding, marked: await marks(student) };
}

for (const change of ["cut", "drop"]) {
  visit(`after a ${change}, every view marks the first line that is lacking`, async (student) => {
    for (const [index, lacking] of LINES.entries()) {
      const rest = change === "cut" ? [] : LINES.slice(index + 1);
      const { marked } = await give(student, [...LINES.slice(0, index), ...rest]);
      const what = `${change} at line ${index + 1}`;
      assert.deepEqual([marked.output, marked.isGap], [rest[0] ?? "", true], what);
      assert.equal(marked.right, index + 1, what);
      assert.equal(marked.row.right, lacking, what);
      assert.match(marked.title, titleOf(index), what);
    }
  });
}

visit("after a swap, every view marks the finding's line, and a right line that moved", async (student) => {
  for (let index = 0; index + 1 < LINES.length; index++) {
    const lines = LINES.toSpliced(index, 2, LINES[index + 1], LINES[index]);
    const { finding, marked } = await give(student, lines);
    const what = `swap at line ${index + 1}: ${finding.message}`;
    assert.equal(marked.output, lines[finding.transcript_line - 1], what);
    // A row that has left its report belongs to no event.
    if (finding.message.endsWith("stands outside any report")) {
      assert.deepEqual([marked.row.line, marked.title], [finding.transcript_line, "No picture"], what);
      continue;
    }
    assert.ok([index + 1, index + 2].includes(marked.right), what);
    if (marked.isGap) assert.equal(marked.row.right, LINES[marked.right - 1], what);
    else assert.equal(marked.row.line, finding.transcript_line, what);
    assert.match(marked.title, titleOf(marked.right - 1), what);
  }
});
