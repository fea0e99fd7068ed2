// Nothing misleads, and nothing is lost.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { type Student, native } from "./browser";
import { visit } from "./visit";

const example = (name: string) => readFileSync(`examples/${name}`, "utf8");
const [YEAR, WRONG] = ["txt", "wrong"].map((kind) => example(`assignment.${kind}`));
const [OWN, OWN_OUTPUT] = ["txt", "expected"].map((kind) => example(`committee.${kind}`));

async function drop({ page }: Student, selector: string, ...texts: string[]) {
  const dataTransfer = await page.evaluateHandle((texts) => {
    const transfer = new DataTransfer();
    texts.forEach((text) => transfer.items.add(new File([text], "file.txt")));
    return transfer;
  }, texts);
  await page.locator(selector).dispatchEvent("drop", { dataTransfer });
}

const asksBeforeLeaving = ({ page }: Student) =>
  page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));

const texts = async (student: Student) => [await student.text("Input"), await student.text("Your output")];

visit("leaving asks first if there is typed work, and nothing is stored", async (student) => {
  assert.equal(await asksBeforeLeaving(student), false);
  await student.openFile("events", OWN);
  assert.equal(await asksBeforeLeaving(student), false);
  await student.type("Input", "stampa\n");
  assert.equal(await asksBeforeLeaving(student), true);
  assert.equal(await student.page.evaluate("localStorage.length + sessionStorage.length"), 0);
});

visit("the example goes as a whole, and one undo brings it back", async (student) => {
  for (const replace of [
    () => student.openFile("events", OWN),
    () => student.type("Input", OWN),
    () => student.openFile("output", OWN_OUTPUT),
  ]) {
    await replace();
    assert.match(await student.status(), /^Paste, open or drop/);
    await student.page.locator((await student.text("Input")) ? "#events-undo" : "#output-undo").click();
    await student.settle();
    assert.deepEqual(await texts(student), [YEAR, WRONG]);
  }
});

visit("two files dropped anywhere go where their contents say", async (student) => {
  await drop(student, "h1", OWN_OUTPUT, OWN);
  await student.page.getByRole("status").getByText("identical").waitFor();
  await drop(student, "#output-editor", YEAR);
  await student.page.getByRole("status").getByText("wrong").waitFor();
  assert.equal(await student.text("Input"), YEAR);
});

visit("a file that is given before the page has started is taken", async (student) => {
  await student.page.addInitScript(
    (texts) => {
      addEventListener("DOMContentLoaded", () => {
        const dataTransfer = new DataTransfer();
        texts.forEach((text) => dataTransfer.items.add(new File([text], "file.txt")));
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
      });
    },
    [OWN, OWN_OUTPUT],
  );
  await student.page.reload();
  await student.page.getByRole("status").getByText("identical").waitFor();
});

visit("a file that is no output takes the verdict away, and gets a next step", async (student) => {
  await student.openFile("output", example("assignment.expected"));
  assert.match(await student.status(), /^identical/);
  await student.openFile("output", "%PDF-1.7\n");
  assert.match(await student.status(), /a PDF document. Give a plain text file/);
  await student.openFile("output", "#include <stdio.h>\nint main(void) {\n  return 0;\n}\n");
  assert.match(await student.status(), /a C program. This page runs no program/);
  await student.openFile("output", OWN);
  assert.match(await student.status(), /is an input. Run your program on it|^Paste, open or drop the input/);
});

visit("choosing a finding selects nothing that a key could erase", async (student) => {
  await student.page.locator("#findings button").click();
  await student.page.keyboard.press("Space");
  await student.settle();
  assert.deepEqual(await texts(student), [YEAR, WRONG]);
});

visit("an input that C cannot read is told of, and Fix keeps CRLF and tells of errors", async (student) => {
  await student.openFile("events", Buffer.from("\ufeffstampa\r\nSTAMPA\r\nritiro 7\r\n", "utf16le"));
  assert.match(await student.read("#obstacle"), /cannot read this input.*UTF-16. Press Fix/);
  await student.saved("Save input");
  assert.match(await student.read("#events-notice"), /^Saved as it is.*UTF-16/);
  await student.press("Fix");
  await student.page.getByText("It still has 1 error").waitFor();
  assert.equal((await student.saved("Save input")).text, "stampa\r\nstampa\r\nritiro 7\r\n");
});

visit("a random input is generate's, and has its seed in its name", async (student) => {
  await student.press("Random input");
  await student.page.getByText("This is random input").waitFor();
  const { name, text } = await student.saved("Save input");
  assert.equal(text, native(name.replace(/^input-(\d+)\.txt$/, "generate --seed $1")));
});
