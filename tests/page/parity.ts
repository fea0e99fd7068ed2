// The page gives the native binary's transcripts, codes and verdicts, though its `usize` has 32 bits.

import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { type Contents, type Student, native, scratch } from "./browser";
import { visit } from "./visit";

/** Each makes most transcripts wrong, in its own way. */
const SPOILERS: ((right: string) => string)[] = [
  (right) => right.replace(/finanzia \d+ /, "finanzia "),
  (right) => right.replace(/residuo (\d+)/, "residuo 1$1"),
  (right) => right.replace(/finanzia (\d+) (\d+)/, "finanzia $2 $1"),
  (right) => right.replace(/(Comitato finanzia) \d+/, "$1"),
  (right) => right.replaceAll(" -1 Comitato", " 0 Comitato"),
  (right) => right.slice(0, right.lastIndexOf("Enti\n")),
  (right) => right.slice(0, right.length / 2),
  (right) => `debug\n${right.replace("Enti\n", "enti\n")}`,
];

/** Returns the verdict. */
async function assertSame(
  student: Student,
  name: string,
  year: Contents,
  outputOf: (right: string) => Contents,
) {
  const right = native("run year", { year });
  const output = outputOf(right);
  const { diagnostics } = JSON.parse(native("check --format json year"));
  const { verdict, causes, findings, notes } = JSON.parse(
    native("diff --format json year output", { output }),
  );
  await student.startOpening("events", year);
  await student.openFile("output", output);

  const words = (found: { code: string; message: string }[]) =>
    found.slice(0, 50).map(({ code, message }) => `${code} ${message.replace(/`([^`]*)`/g, "$1")}`);
  const shown = (selector: string) =>
    student.page
      .locator(selector)
      .evaluateAll((all) =>
        all.map(({ children }) => `${children[0].firstChild.textContent} ${children[1].textContent}`),
      );
  assert.ok(right !== "" && (await student.read("#right")) === right, `${name}: the transcript`);
  assert.equal((await student.status()).split(":")[0], verdict, name);
  assert.deepEqual(await shown("#check li"), words(diagnostics), name);
  assert.deepEqual(await shown(".cause"), words(causes), name);
  const isExplained = causes.some(({ whole }: { whole: boolean }) => whole);
  assert.deepEqual(
    (await shown("#findings li, #later-findings li")).slice(0, 50),
    words(isExplained ? findings.slice(0, 1) : findings),
    name,
  );
  // The page's advice names no command.
  const withoutAdvice = (note: string) => (note.startsWith("no-cause ") ? note.split(";")[0] : note);
  assert.deepEqual((await shown("#notes li")).map(withoutAdvice), words(notes).map(withoutAdvice), name);
  return verdict;
}

async function assertSameInFolder(student: Student, folder: string, pattern: RegExp) {
  const names = readdirSync(folder).filter((name) => pattern.test(name));
  for (const [index, name] of names.entries()) {
    const year = readFileSync(join(folder, name));
    assert.equal(await assertSame(student, name, year, (right) => right), "identical");
    await assertSame(student, name, year, SPOILERS[index % SPOILERS.length]);
  }
  return names.length;
}

visit("the suite", async (student) => {
  native("generate --suite suite");
  assert.equal(await assertSameInFolder(student, join(scratch, "suite"), /\.in$/), 50);
});

visit("200 generated years with wrong outputs, half of them with budgets above 2^32", async (student) => {
  let wrong = 0;
  for (let seed = 1; seed <= 200; seed++) {
    let year = native(
      `generate --seed ${seed} --projects ${10 + (seed % 60)} --ties ${seed % 3 ? "natural" : "frequent"}`,
    );
    if (seed > 100) {
      const scaled = (_: string, start: string, id: string, name: string, budget: string) =>
        `${start} ${id} ${name} ${Number(budget) * 999_999_937 + (seed % 2) * Number(id)}`;
      year = year.replace(/^(proposta|registrazione) (\d+) (\S+) (\d+)/gm, scaled);
    }
    const spoil = (right: string) =>
      [SPOILERS[seed % SPOILERS.length](right)].find((text) => text !== right) ?? SPOILERS[1](right);
    if ((await assertSame(student, `seed ${seed}`, year, spoil)) === "wrong") wrong++;
  }
  assert.equal(wrong, 200);
});

for (const [folder, pattern] of [
  ["course-cases", /^Esempio/],
  ["knapsack-cases", /\.txt$/],
] as const) {
  // These are not part of the project, and are tried where they are at hand.
  if (existsSync(`../shared/${folder}`)) {
    visit(folder, async (student) =>
      assert.ok((await assertSameInFolder(student, `../shared/${folder}`, pattern)) > 0),
    );
  }
}
