// The explorer as a page of its own. Every subgroup's scene is in the file, and there is no kernel.
import { unpack } from "../model/unpack.js";
import { PARTS } from "../views/screen.js";
import { run } from "./run.js";
import { drawPlot } from "./svg.js";

/**
 * @typedef {import("../model/scene.js").Scene} Scene
 * @typedef {object} Page As export/page.py writes it.
 * @property {Partial<Scene>} shared The fields that are the same in all scenes.
 * @property {{scene: Partial<Scene>, caveat: string}[]} views One for each row.
 * @property {import("../views/cards.js").Backdrop} rows
 * @property {Record<string, string>} help
 */

const AT_REST = {
  unkept: null,
  limits: [],
  offers: [],
  notice: null,
  busy: false,
  canCheck: false,
};

/** @param {HTMLElement} screen @param {unknown} packed */
export function showPage(screen, packed) {
  /** @type {Page} */
  const { shared, views, rows, help } = unpack(packed);
  const add = (/** @type {string} */ className) =>
    screen.appendChild(Object.assign(document.createElement("div"), { className }));
  const parts = add("sv-parts");
  /** @type {Record<string, HTMLElement>} */
  const figures = {
    survival: add("sv-figure sv-curves-figure"),
    timeline: add("sv-figure sv-loss-figure"),
  };

  let cue = 0;
  /** @param {number} place @param {unknown} answered */
  function pick(place, answered) {
    const { scene, caveat } = views[place];
    const cards = rows.cards.map((card, k) => ({ ...card, shown: k === place }));
    const spoken = cards.length ? `${cards[place].name}: ${cards[place].rule}` : "";
    return {
      scene: /** @type {Scene} */ ({
        ...shared,
        ...scene,
        stage: { ...scene.stage, cue: cue++, answered },
      }),
      given: {
        cards: { props: { ...AT_REST, spoken }, backdrop: { ...rows, cards } },
        finding: { props: { caveat, remaining: null } },
      },
    };
  }

  let shown = pick(0, "");
  const { update, mount } = run({
    scene: () => shown.scene,
    given: () => shown.given,
    help: () => help,
    parts: PARTS,
    // Any other command goes unanswered, so an edit or a choice stays as the reader left it.
    command(intent, { number, token }) {
      if (intent !== "pick") return;
      shown = pick(
        rows.cards.findIndex((card) => card.number === number),
        token,
      );
      queueMicrotask(update);
    },
    plot: (name, plot) => drawPlot(figures[name], plot),
  });
  mount(parts);
}
