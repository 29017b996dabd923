// All that the browser owns: the playhead, the draft of an edit, hover and zoom.
// It does these intents by itself, and passes every other one on to its host as a command.
import * as edits from "./edits.js";
import { between, Playback } from "./playback.js";
import { columnOf, ruleText, without } from "./rules.js";
import { within } from "./steps.js";

/**
 * @typedef {import("./scene.js").Scene} Scene
 * @typedef {import("./rules.js").Rule} Rule
 * @typedef {import("./scales.js").Span} Span
 * @typedef {Record<string, any>} Details
 * @typedef {object} Moment What is on show. At "rest", every figure is Python's.
 * @property {"rest" | "replay" | "live" | "edit" | "size"} kind
 * @property {Rule} rule
 * @property {import("./scene.js").State | null} state The last recorded one, unless it is edited.
 * @property {number} position On the timeline.
 * @property {import("./scene.js").Ink} ink
 * @property {boolean} fresh Whether it is a new box, which owes nothing to the row on show.
 * @typedef {Partial<Pick<import("./scene.js").Stage, "axes" | "dots" | "curves">>} Choices
 */

export class Explorer {
  speed = 1;
  fullTable = false;
  /** @type {number | null} */
  hovered = null;
  /** @type {number | null} */
  pointedAt = null;
  /** @type {Span | null} */
  zoom = null;
  /** The size slider's step, and the choices below it, stand until the host has answered. @type {number | null} */
  size = null;
  /** @type {Choices} */
  #choices = {};
  /** `base` is the rule as the gesture found it. It stays `drawn` through edits that follow a `fresh` box. @type {{rule: Rule, base: Rule, fresh: boolean, drawn: boolean, sent: boolean} | null} */
  #draft = null;
  #sliding = false;
  #held = false;
  #token = "";
  #command;

  /** @param {Scene} scene @param {(intent: string, details: Details) => void} command */
  constructor(scene, command) {
    this.scene = scene;
    this.columns = new Map(scene.columns.map((column) => [column.name, column]));
    this.playback = new Playback(scene.replay.states);
    this.#command = command;
    this.#cue();
  }

  /** Take the scene as it now is. Its fields that have not changed are the same objects.
   * @param {Scene} scene */
  show(scene) {
    const old = this.scene;
    this.scene = scene;
    if (scene.columns !== old.columns)
      this.columns = new Map(scene.columns.map((column) => [column.name, column]));
    const otherTime = String(scene.subjects.followUp) !== String(old.subjects.followUp);
    if (otherTime) this.zoom = this.pointedAt = null;
    if (scene.subjects !== old.subjects) this.hovered = null;
    if (scene.stage.answered === this.#token) {
      this.#choices = {};
      if (this.#draft?.sent) this.#draft = null;
      if (!this.#sliding) this.size = null;
    }
    if (this.#draft?.rule.some(({ feature }) => !this.columns.has(feature))) this.#draft = null;
    if (!scene.stage.ladder?.rules[this.size ?? 0]) this.size = null;
    if (scene.stage.cue !== old.stage.cue) this.#cue();
    else if (scene.replay !== old.replay) {
      const { index, playing, atEnd } = this.playback;
      this.playback = new Playback(scene.replay.states);
      if (!atEnd) this.playback[playing ? "play" : "goTo"](index);
    }
  }

  get choices() {
    const { axes, dots, curves } = this.scene.stage;
    const chosen = { axes, dots, curves, ...this.#choices };
    return chosen.axes.every((name) => this.columns.has(name)) ? chosen : { ...chosen, axes };
  }

  /** The stretch of time on show. */
  get window() {
    return this.zoom ?? this.scene.subjects.mostFollowUp;
  }

  /** Whether a finished edit has yet to be answered. */
  get waiting() {
    return Boolean(this.#draft?.sent);
  }

  /** @returns {Moment} */
  get moment() {
    const { stage } = this.scene;
    const { states, index, fraction, atEnd } = this.playback;
    const state = states[index];
    const still = {
      rule: stage.rule,
      state,
      position: state.position,
      ink: stage.ink,
      fresh: false,
    };
    if (this.#draft) {
      const { rule, drawn: fresh } = this.#draft;
      const ink = fresh ? stage.newInk : stage.editInk;
      return { ...still, kind: "edit", rule, state: null, ink, fresh };
    }
    if (stage.ladder && this.size !== null && this.size !== stage.ladder.at)
      return { ...still, kind: "size", rule: stage.ladder.rules[this.size], state: null };
    if (atEnd) return { ...still, kind: stage.phase === "live" ? "live" : "rest" };
    if (!fraction) return { ...still, kind: "replay", rule: state.rule };
    const next = states[index + 1];
    const rule = between(state.rule, next.rule, fraction, this.columns);
    const position = within([state.position, next.position], fraction);
    return { ...still, kind: "replay", rule, position };
  }

  /** @param {number} seconds */
  advance(seconds) {
    if (this.playback.playing) this.#move((playback) => playback.advance(seconds * this.speed));
  }

  /** @param {string} intent @param {Details} [details] */
  act(intent, details = {}) {
    if (Object.hasOwn(this.#own, intent)) return this.#own[intent](details);
    this.#keepDraft();
    this.#send(intent, details);
  }

  /** @type {Record<string, (details: Details) => void>} */
  #own = {
    play: () => this.#move((playback) => playback.play()),
    pause: () => this.#move((playback) => playback.goTo(playback.index)),
    step: ({ steps }) => this.#move((playback) => playback.goTo(playback.index + steps)),
    seek: ({ position }) => this.#move((playback) => playback.seek(position)),
    skip: () => this.#move((playback) => playback.goTo(Infinity)),
    set_speed: ({ speed }) => {
      this.speed = speed;
      this.#hold();
    },
    hover: ({ point }) => {
      this.hovered = point;
    },
    point_at_time: ({ position }) => {
      this.pointedAt = position === null ? null : within(this.window, position);
    },
    zoom: ({ start, end }) => {
      [this.zoom, this.pointedAt] = [[within(this.window, start), within(this.window, end)], null];
    },
    zoom_out: () => {
      this.zoom = this.scene.subjects.followUp;
    },
    show_full_table: ({ on }) => {
      this.fullTable = on;
    },

    drag_bound: ({ feature, side, position, done }) =>
      this.#edit((rule) => edits.dragged(rule, this.#column(feature), side, position), done),
    move_box: ({ spans, done }) =>
      this.#edit((_, base) => edits.boxed(base, this.columns, spans), done),
    brush_box: ({ spans, done }) =>
      this.#edit(() => edits.boxed([], this.columns, spans), done, true),
    // A run of key presses is one edit, which "keep_draft" ends.
    nudge_bound: ({ feature, side, steps }) =>
      this.#edit((rule) => edits.nudged(rule, this.#column(feature), side, steps), false),
    toggle_level: ({ feature, label }) =>
      this.#edit((rule) => edits.levelToggled(rule, this.#column(feature), label), true),
    toggle_missing: ({ feature }) =>
      this.#edit((rule) => edits.missingToggled(rule, this.#column(feature)), true),
    drop_condition: ({ feature }) => this.#edit((rule) => without(rule, feature), true),
    keep_draft: () => this.#keepDraft(),
    discard_draft: () => {
      this.#draft = this.size = null;
      this.#send("discard_draft");
    },
    preview_size: ({ step, done }) => {
      this.playback.goTo(Infinity);
      [this.size, this.#sliding] = [step, !done];
      if (done) this.#send("preview_size", { step });
    },
    train_from_shown: () => {
      this.#keepDraft();
      const { kind, state } = this.moment;
      const epoch = kind === "replay" && state ? { rule: ruleText(state.rule, this.columns) } : {};
      this.#send("train_from_shown", epoch);
    },

    set_axis: ({ axis, feature }) => {
      const [x, y] = this.choices.axes;
      const others =
        axis === "x" ? [feature, y === feature ? x : y] : [x === feature ? y : x, feature];
      this.#choose({ axes: [others[0], others[1]] }, "set_axis", { axis, feature });
    },
    colour_dots: ({ by }) => this.#choose({ dots: by }, "colour_dots", { by }),
    show_curves: ({ name, on }) => {
      const others = this.choices.curves.filter((each) => each !== name);
      this.#choose({ curves: on ? [...others, name] : others }, "show_curves", { name, on });
    },
  };

  /** @param {string} name */
  #column(name) {
    return columnOf(this.columns, name);
  }

  /** @param {string} intent @param {Details} [details] */
  #send(intent, details = {}) {
    this.#token = Math.random().toString(36).slice(2);
    this.#command(intent, { ...details, token: this.#token });
  }

  /** @param {Choices} choices @param {string} intent @param {Details} details */
  #choose(choices, intent, details) {
    Object.assign(this.#choices, choices);
    this.#send(intent, details);
  }

  #cue() {
    const { stage, replay } = this.scene;
    [this.playback, this.#held] = [new Playback(replay.states), false];
    if (stage.playFrom === null || this.#draft) return;
    this.playback.play(stage.playFrom);
    this.#hold();
  }

  /** A new round joins the model when its replay is due to end, unless that has been held up. */
  #hold() {
    const late = !this.playback.playing || this.speed < 1;
    if (this.#held || !late || this.scene.stage.phase !== "pending") return;
    this.#held = true;
    this.#send("hold");
  }

  /** @param {(playback: Playback) => void} change */
  #move(change) {
    this.#keepDraft();
    if (this.#draft) return;
    const wasAtEnd = this.playback.atEnd;
    change(this.playback);
    if (!this.playback.atEnd) this.#hold();
    else if (!wasAtEnd && this.scene.stage.phase === "pending") this.#send("played");
  }

  /** @param {(rule: Rule, base: Rule) => Rule} change @param {boolean} done */
  #edit(change, done, fresh = false) {
    const old = this.#draft;
    this.playback.goTo(this.playback.index);
    const { rule: shown } = this.moment;
    const base = old && !old.sent ? old.base : shown;
    const rule = change(shown, base);
    if (this.scene.stage.locked) {
      // Python will say why it cannot be done.
      if (done) this.#send("edit_rule", { text: ruleText(rule, this.columns), fresh });
      return;
    }
    this.#hold();
    const isNew = fresh || Boolean(old?.fresh && !old.sent);
    this.#draft = { rule, base, fresh: isNew, drawn: isNew || Boolean(old?.drawn), sent: false };
    if (done) this.#keepDraft();
  }

  #keepDraft() {
    const draft = this.#draft;
    if (!draft || draft.sent) return;
    draft.sent = true;
    this.#send("edit_rule", { text: ruleText(draft.rule, this.columns), fresh: draft.fresh });
  }
}
