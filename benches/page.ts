// Times the page against the native binary on one thread: `.ci/page bench`. They take turns, and the best
// time of each counts.

import { Student, launch, native } from "../tests/page/browser";

const ROUNDS = 7;
const KEYS = 40;

/** Milliseconds from a key in the editor until the element has its answer, and the frame with it has begun. */
async function timeKey(student: Student, key: string, id: string, answer: RegExp): Promise<number> {
  const timing = await student.page.evaluateHandle(
    ([id, answer]) => ({
      done: new Promise<number>((resolve) => {
        const box = document.getElementById(id) as HTMLElement;
        let start = 0;
        addEventListener("keydown", (event) => (start = event.timeStamp), { once: true, capture: true });
        const observer = new MutationObserver(() => {
          if (!answer.test(box.textContent ?? "")) return;
          observer.disconnect();
          requestAnimationFrame(() => resolve(performance.now() - start));
        });
        observer.observe(box, { childList: true });
      }),
    }),
    [id, answer] as const,
  );
  await student.page.keyboard.press(key);
  const time = await timing.evaluate(({ done }) => done);
  await student.settle();
  return time;
}

const browser = await launch();
const student = await Student.open(browser);

// The funders' money is a quarter of what the projects cost, as in the committee's other benchmarks.
const large = native(
  "generate --projects 2000 --funders 160 --selections 0 --withdrawals 0 --cancellations 0 --reports 0",
);
await student.type("Your output", "");
await student.openFile("events", large);
await student.editor("Input").focus();
const [natively, inPage]: [number[], number[]] = [[], []];
for (let round = 0; round < ROUNDS; round++) {
  const start = performance.now();
  native("run year", { year: large });
  natively.push(performance.now() - start);
  inPage.push(await timeKey(student, "Space", "right", /Comitato/));
}
const [best, bestNative] = [Math.min(...inPage), Math.min(...natively)];
console.log(
  `A committee among 2,000 projects: ${best.toFixed(0)} ms in the page, ${bestNative.toFixed(0)} ms natively`,
);
console.log(`  ratio ${(best / bestNative).toFixed(2)}; the goal is at most 3`);

const year = native("generate");
await student.openFile("events", year);
await student.openFile("output", native("run year", { year }).replace(/(Comitato finanzia) \d+/, "$1"));
await student.editor("Input").focus();
const times: number[] = [];
for (let key = 0; key < KEYS; key++)
  times.push(await timeKey(student, key % 2 ? "Backspace" : "Space", "status", /^wrong/));
times.sort((a, b) => a - b);
const [median, slowest] = [times[KEYS / 2], times[KEYS - 1]].map((time) => time?.toFixed(0));
console.log(
  `From a key to the verdict, on a course-sized year: median ${median} ms, slowest ${slowest} ms; the goal is 100`,
);
await browser.close();
