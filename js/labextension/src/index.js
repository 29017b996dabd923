// The extension for JupyterLab and Notebook 7. The explorer also works without it.
import { hosting } from "./hosting.js";
import { preloading } from "./preloading.js";
import { starting } from "./starting.js";

export default [starting, hosting, preloading];
