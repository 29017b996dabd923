// Written from the scene's schema by `python -m scripts.scene_types`. Do not edit.

export interface Condition {
  feature: string;
  lower?: number;
  upper?: number;
  lowerStrict?: boolean;
  upperStrict?: boolean;
  labels?: string[];
  values?: number[];
  missing?: boolean;
}

export interface Subjects {
  time: Float64Array;
  ending: Uint8Array;
  entry: Float64Array | null;
  weight: Float64Array | null;
  arm: Uint8Array | null;
  heldOut: Uint8Array | null;
  nSearched: number;
  nHeldOut: number;
  competing: boolean;
  independent: boolean;
  dots: Float64Array;
  noise: Float64Array[];
  rowNames: string[] | null;
  followUp: [number, number];
  mostFollowUp: [number, number];
}

export interface NumberAxis {
  least: number;
  most: number;
  whole: boolean;
  dates: boolean;
  centre: number;
  knee: number;
  ends: [number, number];
}

export interface Column {
  name: string;
  label: string;
  hint: string;
  title: string;
  values: Float64Array;
  levels: string[];
  axis: NumberAxis | null;
  missing: number;
  heights: number[];
  ticks: [number, string][];
}

export interface Words {
  state: string;
  event: string;
  weighted: boolean;
  unit: string | null;
  units: string[];
  factor: number;
  timeLabel: string;
}

export interface State {
  rule: Condition[];
  position: number;
  seconds: number;
  epoch: number | null;
  name: string;
  weights: Record<string, number>;
  dropped: string[];
  other: number | null;
  status: [string, string];
}

export interface Loss {
  epochs: Float64Array;
  loss: Float64Array;
  terms: Float64Array[];
  x: [number, number];
  y: [number, number];
  xTicks: number[];
  yTicks: number[];
}

export interface Step {
  position: number;
  stage: string;
  text: string;
}

export interface Band {
  span: [number, number];
  text: string;
  hint: string;
  won: boolean;
}

export interface Replay {
  states: State[];
  trials: Condition[][];
  loss: Loss | null;
  steps: Step[];
  bands: Band[];
  note: string;
}

export interface Luck {
  tallies: (Float64Array | null)[];
  cluster: Float64Array | null;
  correlation: number;
}

export interface FeatureCost {
  bound: number;
  labels: Float64Array;
  unordered: boolean;
}

export interface Costs {
  features: Record<string, FeatureCost>;
  free: Condition[];
  simplest: number;
  crossing: boolean;
  critical: number | null;
}

export interface Comparison {
  scope: Uint8Array | null;
  rest: string;
  adjusted: boolean;
  luck: Luck | null;
}

export interface Curve {
  group: "members" | "rest";
  arm: "treated" | "control" | null;
  size: number;
  complete: boolean;
  times: Float64Array;
  estimate: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  censored: Float64Array;
  risk: Record<string, Float64Array> | null;
}

export interface Resting {
  curves: Curve[];
  competing: Curve[];
  riskTimes: Float64Array | null;
  time: number;
  when: string;
  shares: number[];
  sentence: string;
  adjustable: boolean;
  standardised: boolean;
}

export interface Cell {
  x: [number, number];
  y: [number, number];
  rate: string;
  count: string;
  fill: number;
  hint: string;
}

export interface Grid {
  axes: [string, string];
  title: string;
  cells: Cell[];
}

export interface Individual {
  times: Float64Array;
  survival: Float64Array;
  average: Float64Array;
}

export interface Other {
  mark: string;
  colour: string;
  rule: Condition[];
  members: Uint8Array;
}

export interface Others {
  steering: Other[];
  ticked: Other[];
}

export interface Spread {
  feature: string;
  side: string;
  span: [number, number];
  text: string;
}

export interface Ladder {
  rules: Condition[][];
  sizes: string[];
  at: number;
}

export interface Ink {
  mark: string;
  colour: string;
}

export interface Listing {
  names: string[];
  footnote: string;
  filter: string;
  searchable: boolean;
  example: string;
  menu: [string, string][] | null;
}

export interface TrueCurve {
  panel: number;
  times: number[];
  survival: number[];
}

export interface Constraint {
  feature: string;
  kind: string;
  required: boolean;
  sign: number;
  step: string;
}

export interface Constraints {
  rows: Constraint[];
  worse: string;
  better: string;
}

export interface Stage {
  cue: number;
  answered: string;
  playFrom: number | null;
  phase: "kept" | "held" | "pending" | "live";
  locked: boolean;
  rule: Condition[];
  text: string;
  size: number;
  ink: Ink;
  editInk: Ink;
  newInk: Ink;
  axes: [string, string];
  dots: string;
  curves: string[];
  lacks: string[];
  heldOut: boolean | null;
  banned: string[];
  constraints?: Constraints;
  planted: Condition[][];
  trueCurves: TrueCurve[];
  spreads: Spread[];
  ladder: Ladder | null;
  canSeekSizes: boolean;
  ratios: string[];
  note: string;
}

export interface Scene {
  subjects: Subjects;
  columns: Column[];
  words: Words;
  stage: Stage;
  listing: Listing;
  replay: Replay;
  comparison: Comparison;
  whole: Comparison;
  costs: Costs | null;
  wholeCosts: Costs | null;
  resting: Resting;
  others: Others;
  grid: Grid | null;
  exceptionality: Float64Array | null;
  individual: Individual | null;
  soft: (Uint8Array | null)[] | null;
}
