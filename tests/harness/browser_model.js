// The browser's side of the explorer without a browser: one request and one answer for each line.
import { createInterface } from "node:readline";
import { Explorer } from "../../js/model/explorer.js";
import { unpack } from "../../js/model/unpack.js";
import { contentsOf } from "../../js/views/props/all.js";

const open = new Map();

function show({ id, scene: news, given, intent, details, seconds }) {
  const own = open.get(id) ?? { commands: [] };
  open.set(id, own);
  own.scene = { ...own.scene, ...unpack(news) };
  own.explorer?.show(own.scene);
  own.explorer ??= new Explorer(own.scene, (intent, rest) =>
    own.commands.push({ intent, ...rest }),
  );
  own.contents ??= contentsOf(own.explorer);
  if (intent) own.explorer.act(intent, details);
  if (seconds) own.explorer.advance(seconds);
  return { commands: own.commands.splice(0), contents: own.contents(given) };
}

async function call({ module, name, calls }) {
  const exported = await import(`../../js/model/${module}.js`);
  const argument = (value) =>
    value?.byName ? new Map(value.byName.map((column) => [column.name, column])) : value;
  return unpack(calls).map((each) => exported[name](...each.map(argument)));
}

function plain(key, value) {
  if (typeof value?.band === "function")
    return { ...value, band: [...value.times.keys()].map(value.band) };
  if (ArrayBuffer.isView(value)) return key === "values" ? null : [...value];
  return typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : value;
}

for await (const line of createInterface({ input: process.stdin })) {
  const request = JSON.parse(line);
  try {
    console.log(JSON.stringify({ result: await (request.module ? call : show)(request) }, plain));
  } catch (error) {
    console.log(JSON.stringify({ error: error.stack }));
  }
}
