// Runs the core away from the page's thread. Its first message is the WebAssembly module, and each later
// one a call, which gets one reply.

import * as core from "finanziamenti/core.js";
import type {
  About,
  Causes,
  Checked,
  Decoded,
  Destination,
  Fixed,
  Judged,
  Located,
  NewText,
  Picture,
} from "./answers";

const MILLISECONDS_BETWEEN_REPORTS = 100;

export interface Progress {
  stage: string;
  done: number;
  /** 0 if it is not known. */
  total: number;
}

export type Reply = { progress: Progress } | { answer: unknown } | { refusal: string } | { crash: true };
export type Calls = typeof calls;

let session: core.Session;
let lastReport = 0;

const calls = {
  about: (): About => JSON.parse(core.about()),
  decode: (bytes: Uint8Array, isForTheInput: boolean): Decoded =>
    JSON.parse(core.decode(bytes, isForTheInput)),
  fix: (bytes: Uint8Array): Fixed => JSON.parse(core.fix(bytes)),
  randomInput: (seed: number): NewText => JSON.parse(core.randomInput(seed)),
  /** The calls below are about the events that were checked last. */
  check: (events: Uint8Array): Checked => {
    const next = new core.Session(events);
    session?.free();
    session = next;
    return JSON.parse(session.check());
  },
  ensureValid: (output: Uint8Array): void => session.ensureValid(output),
  run: (): string => session.run(),
  diff: (output: Uint8Array): Judged => JSON.parse(session.diff(output)),
  locate: ({ labels, moment, position }: Destination): Located => {
    const outputLine = labels.find(({ file }) => file === "output")?.line;
    return JSON.parse(session.locate(JSON.stringify({ position, moment, outputLine })));
  },
  causes: (): Causes => JSON.parse(session.causes()),
  picture: (moment: number, start?: string, subject?: string | null): Picture =>
    JSON.parse(session.picture(moment, start, subject)),
};

function reply(message: Reply): void {
  self.postMessage(message);
}

function reportProgress(stage: string, done: number, total: number): void {
  if (done === 0 || Date.now() - lastReport >= MILLISECONDS_BETWEEN_REPORTS) {
    lastReport = Date.now();
    reply({ progress: { stage, done, total } });
  }
}

Object.assign(self, { reportProgress });

self.onmessage = ({ data }: MessageEvent<ArrayBuffer | [keyof Calls, unknown[]]>): void => {
  try {
    if (Array.isArray(data)) {
      reply({ answer: Reflect.apply(calls[data[0]], undefined, data[1]) });
    } else {
      core.initSync({ module: data });
    }
  } catch (error) {
    // The core throws only text. Anything else has left its memory in an unknown state.
    reply(typeof error === "string" ? { refusal: error } : { crash: true });
  }
};
