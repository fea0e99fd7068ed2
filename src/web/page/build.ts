// Puts the page, its scripts, the core and their licences into one file. `.ci/page` runs it from the project's
// root, after it has built the core.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const HERE = "src/web/page";
const LARGEST_PAGE = 2_500_000;

interface Package {
  name: string;
  licence: string;
  folder: string;
}

const bundled = new Set<string>();

function bundle(file: string, define: Record<string, string> = {}): string {
  const { outputFiles, metafile } = buildSync({
    entryPoints: [join(HERE, file)],
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
    metafile: true,
    // The bindings would use it to fetch the module, which is handed to them instead.
    define: { "import.meta.url": '""', ...define },
  });
  Object.keys(metafile.inputs).forEach((path) => bundled.add(path));
  return outputFiles.map(({ text }) => text).join("");
}

function npmPackages(): Package[] {
  const folders = new Set(
    [...bundled].flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  );
  return [...folders]
    .filter((folder) => existsSync(join(folder, "package.json")))
    .map((folder) => {
      const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      return { name, licence: license, folder };
    });
}

function crates(): Package[] {
  const cargo = (command: string): string =>
    execFileSync("cargo", command.split(" "), { encoding: "utf8", maxBuffer: 1 << 26 });
  const linked = cargo(
    "tree --locked --target wasm32-unknown-unknown --edges normal,no-proc-macro --prefix none",
  );
  const all: { name: string; version: string; license: string | null; manifest_path: string }[] = JSON.parse(
    cargo("metadata --locked --format-version 1 --filter-platform wasm32-unknown-unknown"),
  ).packages;
  return all
    .filter(({ name, version }) => linked.includes(`\n${name} v${version}`))
    .map(({ name, license, manifest_path }) => ({
      name,
      licence: license ?? "",
      folder: dirname(manifest_path),
    }));
}

/** Each text once, under the names of all the packages that have it. */
function licences(packages: Package[]): string {
  const users = new Map<string, Set<string>>();
  for (const { name, licence, folder } of packages) {
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copyright|notice)/i.test(file));
    const texts = files.map((file) =>
      readFileSync(join(folder, file), "utf8")
        .replace(/[ \t\r]+/g, " ")
        .trim(),
    );
    for (const text of texts.length > 0 ? texts : ["The package has no licence file."]) {
      users.set(text, (users.get(text) ?? new Set<string>()).add(`${name} (${licence})`));
    }
  }
  const sections = [...users].map(([text, names]) => `=== ${[...names].join(", ")}\n\n${text}`);
  const standardLibrary =
    "=== Rust's standard library (MIT OR Apache-2.0)\n\nCopyright The Rust Project Developers. Both texts are below.";
  return [standardLibrary, ...sections].join("\n\n").replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

const module = readFileSync(join(HERE, "node_modules/finanziamenti/core_bg.wasm"));
const script = bundle("main.ts", {
  WORKER_SCRIPT: JSON.stringify(bundle("worker.ts")),
  GZIPPED_MODULE: JSON.stringify(gzipSync(module, { level: 9 }).toString("base64")),
});
const parts: Record<string, string> = {
  early: `<script>${bundle("early.ts")}</script>`,
  style: `<style>${bundle("style.css")}</style>`,
  script: `<script>${script}</script>`,
  licences: `<pre translate="no">${licences([...npmPackages(), ...crates()])}</pre>`,
};
const page = readFileSync(join(HERE, "page.html"), "utf8").replace(
  /<!-- (\w+) -->/g,
  (_, name: string) => parts[name] ?? "",
);
if (Buffer.byteLength(page) > LARGEST_PAGE) throw new Error(`the page has more than ${LARGEST_PAGE} bytes`);
writeFileSync(process.argv[2] ?? "finanziamenti.html", page);
