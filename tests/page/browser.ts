// Opens the built page as a student does: from `file://`, here with the network off.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, type BrowserContextOptions, type Locator, type Page, chromium } from "playwright-core";

export const PAGE = process.env.PAGE ?? "";
export const scratch = mkdtempSync(join(tmpdir(), "finanziamenti-page-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export type Contents = string | Buffer;
type EditorName = "Input" | "Your output";

/** Runs the native binary on one thread, in a folder with these files. Returns what it prints. */
export function native(
  command: string,
  files: Record<string, Contents> = {},
  stream: "stdout" | "stderr" = "stdout",
): string {
  Object.entries(files).forEach(([name, contents]) => writeFileSync(join(scratch, name), contents));
  const env = { ...process.env, RAYON_NUM_THREADS: "1" };
  const options = { cwd: scratch, env, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const ran = spawnSync(process.env.BINARY ?? "", command.split(" "), options);
  if (ran.error) throw ran.error;
  return ran[stream];
}

export function launch(...args: string[]): Promise<Browser> {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-quic", ...args] });
}

export class Student {
  /** Errors on the console, dialogs and requests: there should be none. */
  readonly incidents: string[] = [];

  private constructor(readonly page: Page) {
    page.on("console", (message) => message.type() === "error" && this.incidents.push(message.text()));
    page.on("pageerror", (error) => this.incidents.push(error.message));
    page.on("dialog", (dialog) => this.incidents.push(`dialog ${dialog.message()}`));
    page.on("request", (request) => {
      const isOwn = request.url() === pathToFileURL(PAGE).href || /^(blob|data):/.test(request.url());
      if (!isOwn) this.incidents.push(`request ${request.url()}`);
    });
  }

  static async open(browser: Browser, options: BrowserContextOptions = {}): Promise<Student> {
    const context = await browser.newContext({
      offline: true,
      viewport: { width: 1280, height: 800 },
      ...options,
    });
    const student = new Student(await context.newPage());
    await student.page.goto(pathToFileURL(PAGE).href);
    await student.editor("Input").waitFor();
    await student.settle();
    return student;
  }

  editor(name: EditorName): Locator {
    return this.page.getByRole("textbox", { name, exact: true });
  }

  /** For a short text: an editor draws only the lines in view. */
  async text(name: EditorName): Promise<string> {
    return (await this.editor(name).locator(".cm-line").allTextContents()).join("\n");
  }

  async press(button: string): Promise<void> {
    await this.page.getByRole("button", { name: button, exact: true }).first().click();
  }

  async type(name: EditorName, text: string): Promise<void> {
    await this.editor(name).press("Control+a");
    await (text ? this.page.keyboard.insertText(text) : this.page.keyboard.press("Delete"));
    await this.settle();
  }

  /** Returns when the page has taken or refused the file, and any work on it has begun. */
  async startOpening(name: "events" | "output", contents: Contents, fileName = "file.txt"): Promise<void> {
    await this.page.evaluate(() => {
      const status = document.getElementById("status") as HTMLElement;
      status.setAttribute("data-before", "");
      const observer = new MutationObserver(() => {
        // Work on an earlier file may still bring its verdict.
        if (!/^Working|not opened/.test(status.textContent ?? "")) return;
        status.removeAttribute("data-before");
        observer.disconnect();
      });
      observer.observe(status, { childList: true });
    });
    const file = { name: fileName, mimeType: "text/plain", buffer: Buffer.from(contents) };
    await this.page.locator(`#${name}-file`).setInputFiles(file);
    await this.page.locator("#status:not([data-before])").waitFor();
  }

  async saved(button: string): Promise<{ name: string; text: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }

  async openFile(name: "events" | "output", contents: Contents, fileName?: string): Promise<void> {
    await this.startOpening(name, contents, fileName);
    await this.settle();
  }

  async settle(): Promise<void> {
    await this.page.waitForFunction(
      () => document.getElementById("progress")?.hidden && !document.querySelector("[aria-busy]"),
      null,
      {
        timeout: 120_000,
      },
    );
  }

  /** Where it is on the screen, as a box that scrolls may hide it too. */
  isInView(selector: string): Promise<boolean> {
    return this.page
      .locator(selector)
      .first()
      .evaluate(
        (item) =>
          new Promise((resolve) => {
            new IntersectionObserver(([entry]) => resolve((entry?.intersectionRatio ?? 0) > 0.95)).observe(
              item,
            );
          }),
      );
  }

  asksBeforeLeaving(): Promise<boolean> {
    return this.page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  }

  async read(selector: string): Promise<string> {
    return (await this.page.locator(selector).allTextContents()).join("\n");
  }

  status(): Promise<string> {
    return this.read("[role=status]");
  }

  /** Puts the cursor on a line of the events by keyboard, and waits for its picture. */
  async goTo(line: number): Promise<void> {
    await this.editor("Input").press("Control+Home");
    for (let passed = 1; passed < line; passed++) await this.page.keyboard.press("ArrowDown");
    await this.page.getByRole("heading", { name: `After line ${line}:` }).waitFor();
  }
}
