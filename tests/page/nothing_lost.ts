// Nothing misleads, and nothing is lost.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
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

const texts = async (student: Student) => [await student.text("Input"), await student.text("Your output")];

visit("leaving asks first if there is typed work, and nothing is stored", async (student) => {
  assert.equal(await student.asksBeforeLeaving(), false);
  await student.openFile("events", OWN);
  assert.equal(await student.asksBeforeLeaving(), false);
  await student.type("Input", "stampa\n");
  assert.equal(await student.asksBeforeLeaving(), true);
  assert.equal(await student.page.evaluate("localStorage.length + sessionStorage.length"), 0);
});

visit(
  "typed work that a button has replaced still makes leaving ask, even if it was saved",
  async (student) => {
    await student.type("Input", "stampa\n");
    await student.press("Example");
    assert.equal(await student.asksBeforeLeaving(), true);
    await student.press("Undo");
    await student.saved("Save input");
    await student.press("Random input");
    await student.page.getByText("This is random input").waitFor();
    assert.equal(await student.asksBeforeLeaving(), true);
  },
);

visit("an input that is typed over loses its name and the example's output", async (student) => {
  const selections = {
    keys: () => student.editor("Input").press("Control+a"),
    mouse: async () => {
      const lines = student.page.locator("#events-editor .cm-line:not(:has(br))");
      await lines.first().click({ position: { x: 1, y: 5 } });
      await lines.last().click({ modifiers: ["Shift"] });
      await student.page.keyboard.press("Shift+End");
    },
  };
  for (const select of Object.values(selections)) {
    await student.press("Example");
    await select();
    await student.page.keyboard.type("stampa");
    await student.settle();
    assert.match(await student.status(), /^Paste, open or drop the output/);
    await student.openFile("events", OWN, "mio.txt");
    await select();
    await student.page.keyboard.type("stampa");
    assert.equal((await student.saved("Save input")).name, "input.txt");
  }
});

visit("the page says what to do with a workbook, and why Right output is empty", async (student) => {
  await student.openFile("events", "PK\x03\x04 xl/workbook.xml");
  assert.match(await student.status(), /an Excel workbook. Save the sheet as CSV/);
  await student.openFile("events", "ritiro 1\n");
  assert.match(await student.read("#right-notice"), /^The input has errors/);
  await student.openFile("events", OWN);
  assert.equal(await student.read("#right-notice"), "");
});

visit("a new input takes the example's output away, and one undo brings both back", async (student) => {
  for (const replace of [() => student.openFile("events", OWN), () => student.type("Input", OWN)]) {
    await replace();
    assert.match(await student.status(), /^Paste, open or drop the output/);
    await student.press("Undo");
    await student.settle();
    assert.deepEqual(await texts(student), [YEAR, WRONG]);
  }
});

visit("no output takes an input away, not even one that is the example's own text", async (student) => {
  await student.openFile("output", OWN_OUTPUT);
  assert.equal(await student.text("Input"), YEAR);
  await student.openFile("events", YEAR, "Esempio00.txt");
  await student.openFile("output", OWN_OUTPUT);
  await student.type("Your output", "x");
  assert.deepEqual(
    [await student.read("#events-name"), await student.text("Input")],
    ["Esempio00.txt", YEAR],
  );
});

visit("a file keeps its name when it is changed, and undo brings back its line ends", async (student) => {
  await student.openFile("events", "stampa\r\n", "mio.txt");
  await student.editor("Input").press("Control+End");
  await student.page.keyboard.insertText("stampa\n");
  assert.equal(await student.read("#events-name"), "mio.txt (changed)");
  await student.page.getByRole("button", { name: "Example" }).dblclick();
  await student.press("Undo");
  assert.deepEqual(await student.saved("Save input"), { name: "mio.txt", text: "stampa\r\nstampa\r\n" });
  assert.equal(await student.text("Your output"), "");
});

visit("Save warns of an obstacle after a refused file too", async (student) => {
  await student.openFile("events", "\ufeffstampa\n");
  await student.openFile("output", "%PDF-1.7\n");
  await student.saved("Save input");
  await student.page.getByText(/^Saved as it is.*byte-order mark/).waitFor();
});

visit("the banner offers Fix only for what Fix removes", async (student) => {
  await student.openFile("events", "stampa\nRITIRO x\n");
  assert.match(await student.read("#obstacle"), /as it has a keyword with capitals\.$/);
  await student.openFile("events", "\ufeffstampa\nRITIRO x\n");
  assert.match(await student.read("#obstacle"), /Press Fix to get rid of a byte-order mark\.$/);
});

visit("a header, a large PDF and a folder are each called what they are", async (student) => {
  await student.openFile("events", "#ifndef LISTA_H\n#define LISTA_H\nvoid stampa(void);\n#endif\n");
  assert.match(await student.status(), /the source of a C program/);
  await student.openFile("output", Buffer.concat([Buffer.from("%PDF-1.7\n"), Buffer.alloc(11 << 20)]));
  assert.match(await student.status(), /a PDF document/);
  const session = await student.page.context().newCDPSession(student.page);
  const data = { items: [], files: [resolve("examples")], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", { type, x: 300, y: 20, data });
  }
  await student.page.getByRole("status").getByText("is a folder. Open it").waitFor();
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
  assert.match(await student.status(), /is an input. Run your program on it/);
});

visit("choosing a finding selects nothing that a key could erase", async (student) => {
  await student.page.locator("#findings button").first().click();
  await student.page.keyboard.press("Space");
  await student.settle();
  assert.deepEqual(await texts(student), [YEAR, WRONG]);
});

visit("an input that C cannot read is told of, and Fix keeps CRLF and tells of errors", async (student) => {
  await student.openFile("events", Buffer.from("\ufeffstampa\r\nSTAMPA\r\nritiro 7\r\n", "utf16le"));
  assert.match(await student.read("#obstacle"), /cannot read this input.*UTF-16. Press Fix/);
  await student.saved("Save input");
  await student.page.getByText(/^Saved as it is.*UTF-16/).waitFor();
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

visit("a pasted year that was undone makes leaving ask, and outlives a new input", async (student) => {
  await student.type("Input", OWN);
  await student.press("Undo");
  assert.equal(await student.asksBeforeLeaving(), true);
  await student.press("Random input");
  await student.page.getByText("This is random input").waitFor();
  await student.press("Undo");
  await student.press("Undo");
  assert.equal(await student.text("Input"), OWN);
});

visit(
  "a file stays in the editor that it is dropped on, unless it is plainly of the other kind",
  async (student) => {
    await student.openFile("events", OWN);
    for (const output of [`Leggo il file\n${OWN_OUTPUT}`, `Leggo il file\n${OWN}`, `${OWN}${OWN_OUTPUT}`]) {
      await drop(student, "#output-editor", output);
      await student.page
        .locator("#output-editor .cm-line")
        .first()
        .getByText(output.split("\n")[0])
        .waitFor();
      await student.settle();
      assert.equal(await student.text("Input"), OWN);
      await student.type("Your output", "");
    }
    await drop(student, "#events-editor", OWN_OUTPUT);
    await student.page.getByRole("status").getByText("identical").waitFor();
    assert.equal(await student.read("#output-notice"), "file.txt is an output, so it was opened here.");
    await student.settle();
    assert.equal(await student.page.locator(".gap-before, .gap-after").count(), 0);
  },
);

visit("Fix keeps each line's end, and says what to do when every line has an error", async (student) => {
  await student.openFile("events", "STAMPA\r\nSTAMPA\n");
  await student.press("Fix");
  await student.page.getByText("rewritten in plain form").waitFor();
  assert.equal((await student.saved("Save input")).text, "stampa\r\nstampa\n");
  await student.openFile("events", "\ufeffRITIRO x\n");
  await student.press("Fix");
  await student.page.getByText("Correct the errors first").waitFor();
});

visit("the right output stays, whatever is given as the output", async (student) => {
  for (const [output, status] of [
    ["%PDF-1.7\n", /a PDF document/],
    [OWN, /is an input/],
    ["Enti\n".repeat(2_200_000), /endless loop/],
  ] as const) {
    await student.openFile("output", output);
    assert.match(await student.status(), status);
    assert.equal(await student.read("#right"), example("assignment.expected"));
  }
});
