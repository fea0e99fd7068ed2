// Long work, and work that is too much for the page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { type Student, native } from "./browser";
import { visit } from "./visit";

const committee = (projects: number) =>
  native(
    `generate --projects ${projects} --funders ${Math.round(projects / 12)} --selections 0 --withdrawals 0 --cancellations 0 --reports 0`,
  );

async function assertStillWorks(student: Student) {
  await student.press("Example");
  await student.settle();
  assert.match(await student.status(), /^wrong/);
}

visit("long work shows progress and no old answer, and an edit cancels it", async (student) => {
  await student.startOpening("events", committee(30_000));
  await student.page.locator("#progress", { hasText: "committee" }).locator("progress[value]").waitFor();
  assert.equal(await student.status(), "Working…");
  assert.equal((await student.read("#causes, #findings, #comparison, #picture, #right")).trim(), "");
  await student.type("Input", "stampa\n");
  assert.match(await student.read("#right"), /^Enti\nProgetti finanziati\n/);
});

visit("each key takes away the answers to the text before it", async (student) => {
  await student.openFile("output", readFileSync("examples/assignment.expected"));
  await student.editor("Your output").focus();
  const afterKey = await student.page.evaluate(async () => {
    document.execCommand("insertText", false, "x");
    // The editor learns of the key in a microtask, and a worker cannot answer before the next task.
    for (let turn = 0; turn < 10; turn++) await Promise.resolve();
    return document.getElementById("status")?.textContent;
  });
  assert.equal(afterKey, "Working…");
  await student.page.keyboard.type("abcdefgh");
  for (let key = 0; key < 9; key++) await student.page.keyboard.press("Backspace");
  await student.settle();
  assert.match(await student.status(), /^identical/);
});

visit("a file past the size is refused, and the text stays", async (student) => {
  const before = await student.text("Input");
  await student.openFile("events", Buffer.alloc((10 << 20) + 1, "\n"));
  assert.match(await student.status(), /more than 10 MiB.*command line/);
  assert.equal(await student.text("Input"), before);
  await student.openFile("events", Buffer.alloc(10 << 20, `${" ".repeat(99)}\n`));
  assert.match(await student.read("#right"), /^Comitato finanzia budget residuo 0/);
  await student.editor("Input").press("Space");
  await student.settle();
  assert.match(await student.status(), /more than 10 MiB.*command line/);
  await assertStillWorks(student);
});

visit("an engine's limit, and too long a transcript, point to the command line", async (student) => {
  await student.openFile("events", committee(100_000));
  assert.match(await student.status(), /the committee needs more than 100000000000 steps.*command line/);
  await student.openFile("events", native("generate --projects 2000 --funders 0 --reports 3000"));
  assert.match(await student.status(), /output is larger than the limit of 40 MiB.*command line/);
  await assertStillWorks(student);
});

visit(
  "a lack of memory points to the command line",
  async (student) => {
    await student.openFile("events", native("generate --projects 2000 --funders 0 --reports 1000"));
    assert.match(await student.status(), /memory runs out.*command line/);
    await assertStillWorks(student);
  },
  { flags: ["--js-flags=--wasm-max-mem-pages=256"] },
);
