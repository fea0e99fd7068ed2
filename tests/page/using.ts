// What a student does with the page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import axe from "axe-core";
import { PAGE, type Student, native } from "./browser";
import { visit } from "./visit";

const example = (name: string) => readFileSync(`examples/${name}`, "utf8");
const [YEAR, RIGHT] = ["txt", "expected"].map((kind) => example(`assignment.${kind}`));
const utf16 = (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le");

async function assertAccessible({ page }: Student) {
  await page.evaluate(axe.source);
  const { violations } = (await page.evaluate("axe.run()")) as axe.AxeResults;
  assert.deepEqual(
    violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]),
    [],
  );
  assert.equal(await page.evaluate("document.documentElement.scrollWidth - innerWidth"), 0);
}

visit("it opens on the example, with its verdict, cause and right output", async (student) => {
  assert.equal(await student.text("Input"), YEAR);
  assert.match(await student.status(), /^wrong: /);
  assert.match(await student.read("#causes"), /no-refund.*funder 1 should get 173 back/);
  assert.equal(await student.read("#right"), RIGHT);
  assert.match(await student.read("header"), /stay on your\s+machine/);
  assert.match(
    await student.read("#about"),
    /finanziamenti stress.*10 MiB.*@codemirror\/view \(MIT\).*pest /s,
  );
  assert.ok(readFileSync(PAGE).length <= 2_500_000);
});

visit("the right output is copied and saved", async (student) => {
  await student.press("Right output");
  assert.equal((await student.saved("Save")).text, RIGHT);
  await student.press("Copy");
  await student.page.getByText("Copied.").waitFor();
  await student.editor("Your output").press("Control+a");
  await student.page.keyboard.press("Control+v");
  await student.settle();
  assert.match(await student.status(), /^identical/);
});

visit("mistakes are underlined as one types, in the terminal's words", async (student) => {
  const year = "proposta 1 Città😀 5 1 1 1 1\nproposta 2 Più 5 9 1 1 1\nritirro 1\n";
  await student.type("Input", year);
  assert.equal(await student.read("#events-editor .cm-lintRange"), "Città😀\n9\nritirro");
  const listed = await student.read("#check");
  for (const { code, message, help } of JSON.parse(native("check --format json year", { year }))
    .diagnostics) {
    const explanation = native(`explain ${code}`).split("\n\n")[1].trim();
    for (const words of [code, message, help, explanation])
      assert.ok(listed.includes(words.replaceAll("`", "")), words);
  }
  await student.page.locator(".cm-lintRange").last().hover();
  await student.page.locator(".cm-tooltip").getByText("did you mean").waitFor();
  assert.match(await student.status(), /^The input has errors/);
  assert.equal(await student.read("#right"), "");

  await student.type("Input", "\ufeffritirro 1\n");
  assert.equal(await student.read("#events-editor .cm-lintRange"), "ritirro");
});

visit("a file's bytes go through the reader, and undo takes back a fix", async (student) => {
  await student.openFile("events", utf16(YEAR.replaceAll(" ", ";")));
  await student.openFile("output", utf16(RIGHT));
  assert.match(await student.status(), /^equivalent/);
  assert.match(await student.read("#check"), /utf-16.*spreadsheet-row/s);
  await student.press("Fix");
  await student.page.getByText("rewritten in plain form").waitFor();
  await student.settle();
  assert.deepEqual([await student.text("Input"), await student.read("#check")], [YEAR, ""]);
  await student.page.keyboard.press("Control+z");
  await student.settle();
  assert.equal(await student.text("Input"), YEAR.replaceAll(" ", ";"));
  assert.match(await student.read("#check"), /utf-16/);

  // Once its text is edited it is no longer that file, until the edits are undone.
  await student.page.keyboard.type("   ");
  await student.settle();
  assert.doesNotMatch(await student.read("#check"), /utf-16/);
  await student.page.keyboard.press("Control+z");
  await student.settle();
  assert.match(await student.read("#check"), /utf-16/);

  await student.openFile("events", RIGHT);
  await student.openFile("output", YEAR);
  assert.match(await student.status(), /swapped/);
});

visit("a dropped file takes the place of the text", async (student) => {
  const dataTransfer = await student.page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "mine.txt"));
      return transfer;
    },
    [...utf16(RIGHT)],
  );
  await student.editor("Your output").dispatchEvent("drop", { dataTransfer });
  await student.page.getByRole("status").getByText("equivalent").waitFor();
});

visit("nothing that loads a text destroys the typed one", async (student) => {
  await student.type("Input", "stampa\n");
  await student.type("Your output", "mine");
  await student.press("Random input");
  await student.page.getByText("This is random input").waitFor();
  await student.press("Example");
  await student.openFile("events", "ritiro 1\n");
  for (let step = 0; step < 3; step++) await student.press("Undo");
  assert.deepEqual([await student.text("Input"), await student.text("Your output")], ["stampa\n", "mine"]);
});

visit("choosing a finding goes to its output line and to its event", async (student) => {
  await student.openFile("output", RIGHT.replace("7 10 budget residuo 60", "7 budget residuo 222"));
  await student.goTo(1);
  await student.page.locator("#findings button").first().click();
  await student.settle();
  assert.equal(await student.read("#events-editor .pointed"), "selezione 2");
  assert.equal(await student.read("#output-editor .pointed"), "Ente 2 finanzia 3 5 6 7 budget residuo 222");
  assert.equal(await student.read("tr.chosen mark"), "10\n60\n222");
  await student.page.getByRole("heading", { name: "After line 17:" }).waitFor();
  assert.match(
    await student.read(".total"),
    /The best set.*5 projects, cost 670 of 730\nYour set.*4 projects, cost 508 of 730/,
  );
  assert.match(await student.read(".group.differs"), /^Only in the best set.*10 Progetto10162/);
});

visit("the picture shows the money, the available projects and the committee's picks", async (student) => {
  const bars = async () =>
    (await student.page.locator(".bar").allInnerTexts()).map((bar) => bar.replace(/\s+/g, " "));
  await student.goTo(7);
  assert.deepEqual(await bars(), ["left 730", "#6 160 #4 169 #8 173 left 355"]);
  const widths = await student.page
    .locator(".acting .tile")
    .evaluateAll((tiles) => tiles.map((tile) => tile.clientWidth));
  assert.ok(Math.abs(widths[3] / widths[0] - 355 / 160) < 0.2);
  await student.goTo(9);
  assert.match(await student.read("#picture"), /funder 1 gets 173 back, and has 528/);
  assert.deepEqual(
    [await bars(), await student.read(".tiles li")],
    [["left 730", "#6 160 #4 169 left 528"], "#7 130"],
  );
  await student.press("Next");
  await student.page.getByRole("heading", { name: "After line 10: stampa" }).waitFor();

  const year = example("committee.txt");
  await student.openFile("events", year);
  await student.openFile("output", example("committee.expected"));
  await student.press("Committee");
  await student.page.locator(".picks").waitFor();
  const trace = native("run --trace year", { year }, "stderr");
  const picks = [...trace.matchAll(/^ +pick (\d+): (project \d+).*: (.*)$/gm)].map(
    (row) => `Pick ${row[1]}: ${row[2]}, ${row[3]}`,
  );
  assert.ok(picks.length > 1);
  assert.equal(await student.read(".picks > li > p"), picks.join("\n"));
  const distances = [...trace.matchAll(/distance (to project .*)/g)].map((row) => row[1]);
  assert.equal(await student.read(".picks details li"), distances.join("\n"));
});

visit("a tie has no red, and the picture goes on from the student's set", async (student) => {
  const twins =
    "proposta 1 A 5 1 1 1 1\nproposta 2 B 5 1 1 1 1\nregistrazione 1 E 5 1 1 1 1\nselezione 1\nstampa\n";
  const report =
    "Enti\n1 E 2 0\nProgetti finanziati\n2 B 1 E 5 1 1 1 1\nProgetti disponibili\n1 A 5 1 1 1 1\n";
  await student.type("Input", twins);
  await student.type(
    "Your output",
    `Ente 1 finanzia 2 budget residuo 0\n${report}Comitato finanzia budget residuo 0\n${report}`,
  );
  assert.match(await student.status(), /^equivalent/);
  assert.match(await student.read(".totals"), /Another set, as good as yours/);
  assert.match(await student.read("#notes .chosen"), /^tie/);
  assert.equal(await student.page.locator(".differs, #comparison mark").count(), 0);
  await student.goTo(5);
  assert.equal(await student.read(".tiles li"), "#1 5");
});

visit("names and outputs stay text", async (student) => {
  const markup = "<img/src=x/onerror=alert(1)>";
  await student.type(
    "Input",
    `proposta 1 ${markup} 5 1 1 1 1\nregistrazione 1 ${markup} 5 1 1 1 1\nselezione 1\n`,
  );
  await student.type("Your output", `<img src=x onerror=alert(2)>\n</pre><script>alert(3)</script>\n`);
  await student.goTo(3);
  for (const box of ["#check", "#findings", "#comparison", "#picture", "#right"])
    assert.match(await student.read(box), /<img/);
  assert.equal(await student.page.locator("main img[src], main script").count(), 0);
});

visit("the keyboard alone reaches every control, and leaves both editors", async ({ page }) => {
  const reached = new Set<string>();
  for (let key = 0; key < 60; key++) {
    await page.keyboard.press("Tab");
    reached.add(
      await page.evaluate(
        "document.activeElement.id || document.activeElement.getAttribute('aria-labelledby')",
      ),
    );
  }
  const controls = await page
    .locator("button[id]:visible, input")
    .evaluateAll((all) => all.map(({ id }) => id));
  assert.deepEqual(
    [...controls, "events-title", "output-title", "picture"].filter((id) => !reached.has(id)),
    [],
  );
  await page.locator("#show-right").press("Enter");
  await page.getByRole("region", { name: "Right output" }).waitFor();
});

for (const colorScheme of ["light", "dark"] as const) {
  for (const width of [360, 800, 1366, 1800]) {
    visit(
      `axe finds nothing at ${width} px, ${colorScheme}`,
      async (student) => {
        await assertAccessible(student);
        const year = native("generate --seed 5");
        await student.openFile("events", year);
        await student.openFile(
          "output",
          native("run year", { year }).replace(/(Comitato finanzia) \d+/, "$1 99"),
        );
        await student.press("Committee");
        await student.page.getByText("there is no project 99", { exact: false }).last().waitFor();
        await assertAccessible(student);
        for (const view of ["Both outputs", "Right output", "About"]) {
          await student.press(view);
          await assertAccessible(student);
        }
        await student.openFile("events", example("mistakes.txt"));
        await student.page
          .locator("details")
          .evaluateAll((all) => all.forEach((box) => box.setAttribute("open", "")));
        await assertAccessible(student);
      },
      { colorScheme, viewport: { width, height: 800 } },
    );
  }
}
