// Builds src/ into prebuilt/, which is committed, so that installing the package needs no Node.
//
//   npm run build    rebuild it
//   npm run fresh    write nothing; fail if it differs from its source

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const [BUILT, COMMITTED] = [join(HERE, "build"), join(HERE, "prebuilt")];
const BUILDER = "node_modules/@jupyter/builder/lib/build-labextension.js";
const CORE = "node_modules/@jupyterlab/core-meta/core.package.json";

function contents(folder) {
  if (!existsSync(folder)) return "";
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.js(on)?$/.test(name))
    .sort()
    .map((name) => name + readFileSync(join(folder, name), "utf8"))
    .join();
}

const options = { cwd: HERE, stdio: "pipe", encoding: "utf8" };
execFileSync(process.execPath, [BUILDER, "--core-package-file", CORE, "."], options);
if (contents(BUILT) === contents(COMMITTED)) {
  console.log("The prebuilt extension matches its source.");
} else if (process.argv.includes("--check")) {
  console.error("The prebuilt extension is out of date. Run `make bundle` and commit the result.");
  process.exitCode = 1;
} else {
  rmSync(COMMITTED, { recursive: true, force: true });
  cpSync(BUILT, COMMITTED, { recursive: true });
  console.log("Updated the prebuilt extension.");
}
rmSync(BUILT, { recursive: true });
