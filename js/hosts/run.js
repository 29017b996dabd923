// Runs the explorer in any host: it keeps the time, and draws at most once for each frame.
import { Explorer } from "../model/explorer.js";
import { contentsOf } from "../views/props/all.js";
import { mountScreen } from "../views/screen.js";

/**
 * @typedef {import("../views/props/all.js").Content} Content
 * @typedef {object} Host All that the explorer needs of the place where it runs.
 * @property {() => import("../model/scene.js").Scene | null} scene Fields that have not changed
 *   must be the same objects as before.
 * @property {() => Record<string, Content>} given The rows, the caveat, and the host's own parts.
 * @property {() => Record<string, string>} help
 * @property {import("../views/screen.js").Parts} parts
 * @property {(intent: string, details: Record<string, unknown>) => void} command
 * @property {(name: string, plot: import("../views/props/all.js").Plot) => void} plot
 */

// A run of key presses on a bound is one edit, which ends after such a pause.
const KEY_PAUSE_MS = 400;
// A stalled browser slows the round down rather than missing it.
const LONGEST_STRIDE = 0.25;

/** The host calls `update` when what it has has changed. Every mounted screen shows the same.
 * @param {Host} host */
export function run(host) {
  /** @type {{explorer: Explorer, contents: ReturnType<typeof contentsOf>} | null} */
  let running = null;
  /** @type {Map<HTMLElement, ReturnType<typeof mountScreen>>} */
  const screens = new Map();
  const plotted = new Map();
  let [scheduled, due, keyPause] = [false, false, 0];
  /** @type {number | null} */
  let lastTime = null;

  function draw() {
    due = false;
    for (const el of screens.keys()) el.classList.toggle("sv-no-scene", !running);
    if (!running || !screens.size) return;
    const contents = running.contents(host.given());
    for (const [el, screen] of screens) {
      screen.show(contents, host.help());
      el.dispatchEvent(
        new CustomEvent("sv-frame", { bubbles: true, detail: contents.truth.props }),
      );
    }
    for (const [name, { plot }] of Object.entries(contents)) {
      if (plot && plot !== plotted.get(name)) host.plot(name, plot);
      plotted.set(name, plot);
    }
  }

  /** @param {number} time */
  function onFrame(time) {
    const playing = running?.explorer.playback.playing && screens.size > 0;
    if (playing)
      running?.explorer.advance(Math.min((time - (lastTime ?? time)) / 1000, LONGEST_STRIDE));
    lastTime = playing ? time : null;
    if (!playing) scheduled = false;
    if (playing || due) draw();
    // Asked for after drawing, the next frame follows bqplot's own, which else skips every other.
    if (playing) requestAnimationFrame(onFrame);
  }

  /** The first change since the last frame is drawn at once, and any others with the next. */
  function request() {
    due = true;
    if (scheduled) return;
    scheduled = true;
    requestAnimationFrame(onFrame);
    queueMicrotask(draw);
  }

  /** @type {import("../lib/panel.js").Send} */
  function send(intent, details) {
    if (intent === "nudge_bound") {
      clearTimeout(keyPause);
      keyPause = setTimeout(send, KEY_PAUSE_MS, "keep_draft");
    } else if (intent === "drag_bound") clearTimeout(keyPause);
    running?.explorer.act(intent, details);
    request();
  }

  function update() {
    const scene = host.scene();
    if (scene && running) running.explorer.show(scene);
    else if (scene) {
      const explorer = new Explorer(scene, host.command);
      running = { explorer, contents: contentsOf(explorer) };
    }
    request();
  }

  return {
    update,
    /** Returns the function that takes the screen down. @param {HTMLElement} el */
    mount(el) {
      screens.set(el, mountScreen(el, host.parts, send));
      update();
      return () => {
        screens.get(el)?.stop();
        screens.delete(el);
      };
    },
  };
}
