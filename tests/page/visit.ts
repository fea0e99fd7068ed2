import assert from "node:assert/strict";
import { test } from "node:test";
import type { BrowserContextOptions } from "playwright-core";
import { Student, launch } from "./browser";

/** A test on a fresh page, which also fails on any error, dialog or request. */
export function visit(
  name: string,
  body: (student: Student) => Promise<void>,
  options: BrowserContextOptions & { flags?: string[] } = {},
): void {
  test(name, async () => {
    const browser = await launch(...(options.flags ?? []));
    try {
      const student = await Student.open(browser, options);
      await body(student);
      assert.deepEqual(student.incidents, []);
    } finally {
      await browser.close();
    }
  });
}
