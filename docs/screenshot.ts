// Makes the picture of the page in the manual: `.ci/page screenshot`.

import { Student, launch } from "../tests/page/browser";

const browser = await launch();
const student = await Student.open(browser, { viewport: { width: 1600, height: 820 } });
await student.page.screenshot({ path: "docs/page.png" });
await browser.close();
