// Makes the picture of the page in the manual: `.ci/page screenshot`.

import { readFileSync } from "node:fs";
import { Student, launch } from "../tests/page/browser";

const browser = await launch();
const student = await Student.open(browser, { viewport: { width: 1366, height: 657 } });
const right = readFileSync("examples/assignment.expected", "utf8");
await student.openFile("output", right.replace("7 10 budget residuo 60", "7 budget residuo 222"));
await student.page.screenshot({ path: "docs/page.png" });
await browser.close();
