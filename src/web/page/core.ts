// The page's end of a worker that runs the core.

import type { About } from "./answers";
import type { Calls, Progress, Reply } from "./worker";

/** `build.ts` fills these in: a page on `file://` cannot load its neighbours. */
declare const WORKER_SCRIPT: string;
declare const GZIPPED_MODULE: string;

/** The core declined a job, and says why. */
export class Refusal extends Error {}
export class Crash extends Error {}
export class Cancelled extends Error {}

export function explain(error: unknown, about: About): string {
  return error instanceof Refusal ? error.message : about.crash;
}

const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

export function unpackModule(): Promise<ArrayBuffer> {
  const bytes = Uint8Array.from(atob(GZIPPED_MODULE), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

export class Core {
  private worker?: Worker;
  /** The calls that have no reply yet, oldest first. */
  private waiting: { resolve: (answer: unknown) => void; reject: (error: Error) => void }[] = [];

  constructor(
    private readonly module: ArrayBuffer,
    private readonly onProgress: (progress: Progress) => void,
  ) {}

  call<Name extends keyof Calls>(
    name: Name,
    ...values: Parameters<Calls[Name]>
  ): Promise<ReturnType<Calls[Name]>> {
    this.worker ??= this.start();
    this.worker.postMessage([name, values]);
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve: (answer) => resolve(answer as ReturnType<Calls[Name]>), reject });
    });
  }

  /** Returns whether there was work to cancel. A busy worker cannot be told to stop, so it is replaced. */
  cancel(): boolean {
    const isBusy = this.waiting.length > 0;
    if (isBusy) this.stop(new Cancelled());
    return isBusy;
  }

  private start(): Worker {
    const worker = new Worker(script);
    worker.onerror = (event): void => {
      event.preventDefault();
      if (worker === this.worker) this.stop(new Crash());
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
      if (worker !== this.worker) return;
      if ("progress" in data) this.onProgress(data.progress);
      else if ("answer" in data) this.waiting.shift()?.resolve(data.answer);
      else if ("refusal" in data) this.waiting.shift()?.reject(new Refusal(data.refusal));
      else this.stop(new Crash());
    };
    worker.postMessage(this.module);
    return worker;
  }

  private stop(reason: Error): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.waiting.splice(0).forEach(({ reject }) => reject(reason));
  }
}
