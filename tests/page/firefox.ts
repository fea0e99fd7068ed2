// One verdict in the system's Firefox, which is driven through its own protocol, Marionette.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { PAGE, scratch } from "./browser";

async function waitFor<Found>(look: () => Promise<Found> | Found) {
  for (let tries = 0; tries < 1200; tries++) {
    const found = await look();
    if (found) return found;
    await sleep(100);
  }
  throw new Error("it never happened");
}

test("Firefox gives the example's verdict", async () => {
  const profile = join(scratch, "firefox");
  mkdirSync(profile);
  // With port 0 it takes a free one, and writes it into the profile.
  writeFileSync(join(profile, "user.js"), 'user_pref("marionette.port", 0);\n');
  const flags = ["--headless", "--marionette", "--no-remote", "--profile", profile];
  const firefox = spawn("firefox-esr", flags, { stdio: "ignore", env: { ...process.env, HOME: profile } });
  try {
    const portFile = join(profile, "MarionetteActivePort");
    const port = await waitFor(() => existsSync(portFile) && Number(readFileSync(portFile, "utf8")));
    const socket = connect(port, "127.0.0.1");
    let received = "";
    socket.on("data", (data) => (received += data));
    let calls = 0;
    const call = async (command: string, parameters: object) => {
      const message = JSON.stringify([0, ++calls, command, parameters]);
      socket.write(`${Buffer.byteLength(message)}:${message}`);
      return waitFor(() => received.split(`:[1,${calls},`)[1]);
    };
    await call("WebDriver:NewSession", {});
    await call("WebDriver:Navigate", { url: pathToFileURL(PAGE).href });
    const script = 'return ["status", "causes"].map((id) => document.getElementById(id).textContent).join()';
    const shown = await waitFor(async () =>
      (await call("WebDriver:ExecuteScript", { script })).match(/"(.*no-refund)/),
    );
    assert.match(shown[1], /wrong: \d+ finding/);
    socket.destroy();
  } finally {
    firefox.kill();
    await once(firefox, "exit");
  }
});
