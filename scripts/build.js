// Bundles each js/*.js and js/*.css into a self-contained file of the same name in the package.
// The bundles are committed, so that installing the package needs no Node.
//
//   npm run build                 everything
//   npm run build -- scatter.js   only the named entries ("scatter" means its .js and .css)
//   npm run fresh                 write nothing; fail if a bundle differs from its source

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { build } from "esbuild";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SOURCES = join(ROOT, "js");
const BUNDLES = join(ROOT, "sysurv_widget", "widget", "static");
const BANNER = "/* Built from js/ by `npm run build`. Do not edit. */";

const { values, positionals: names } = parseArgs({
  options: { check: { type: "boolean" } },
  allowPositionals: true,
});

const entriesIn = (folder) =>
  existsSync(folder) ? readdirSync(folder).filter((file) => /\.(js|css)$/.test(file)) : [];

function entriesNamed(name) {
  const found = entriesIn(SOURCES).filter((file) =>
    [file, parse(file).name].includes(basename(name)),
  );
  if (found.length === 0) throw new Error(`js/ has no entry called ${name}`);
  return found;
}

const entries = names.length ? names.flatMap(entriesNamed) : entriesIn(SOURCES);
const { outputFiles } = await build({
  absWorkingDir: ROOT,
  entryPoints: entries.map((file) => join(SOURCES, file)),
  outdir: BUNDLES,
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  legalComments: "eof",
  banner: { js: BANNER, css: BANNER },
  write: false,
});

const stale = outputFiles.filter(
  ({ path, text }) => !existsSync(path) || readFileSync(path, "utf8") !== text,
);
const orphans = names.length ? [] : entriesIn(BUNDLES).filter((file) => !entries.includes(file));
const changed = [...stale.map(({ path }) => basename(path)), ...orphans];

if (!values.check) {
  mkdirSync(BUNDLES, { recursive: true });
  for (const { path, text } of stale) writeFileSync(path, text);
  for (const file of orphans) rmSync(join(BUNDLES, file));
  console.log(`Updated: ${changed.join(", ") || "nothing"}`);
} else if (changed.length) {
  console.error(`Out of date: ${changed.join(", ")}. Run \`npm run build\` and commit the result.`);
  process.exitCode = 1;
} else {
  console.log(`${entries.length} bundles match their sources.`);
}
