"""The scene, field by field. ``python -m scripts.scene_types`` writes the same for the browser.

Arrays of subjects are all in one order, that of their times. Times are in the data's unit, and a
position runs from 0 to 1 along an axis.
"""

from typing import Annotated, Literal, NotRequired, TypedDict


class Packed(TypedDict):
    """An array as little-endian bytes."""

    dtype: str
    data: bytes


# Each is annotated with the type that the browser unpacks it to.
Numbers = Annotated[Packed, "Float64Array"]
Bytes = Annotated[Packed, "Uint8Array"]
Span = tuple[float, float]
# A rule is "held" if Python has it as an edit but no row for it, and "pending" until it has played.
Phase = Literal["kept", "held", "pending", "live"]


class ConditionData(TypedDict):
    """An interval, or some ``labels``.

    ``values`` are all that it lets in, where those can be listed: numbers, or the codes of levels.
    """

    feature: str
    lower: NotRequired[float]
    upper: NotRequired[float]
    lowerStrict: NotRequired[bool]
    upperStrict: NotRequired[bool]
    labels: NotRequired[list[str]]
    values: NotRequired[list[float]]
    missing: NotRequired[bool]


class SubjectsData(TypedDict):
    """All who were searched, or a sample of ``nSearched``, and on request the revealed holdout.

    ``ending`` is 0 for the censored, 1 for an event and 2 for a competing one. ``dots`` are the
    subjects in the scatter, which ``noise`` (-1 to 1 on each axis) spreads out within a slot.
    """

    time: Numbers
    ending: Bytes
    entry: Numbers | None
    weight: Numbers | None
    arm: Bytes | None
    heldOut: Bytes | None
    nSearched: int
    nHeldOut: int
    competing: bool
    independent: bool
    dots: Numbers
    noise: list[Numbers]
    rowNames: list[str] | None
    followUp: Span
    mostFollowUp: Span


class NumberAxisData(TypedDict):
    """Linear between its ``ends``, after an inverse hyperbolic sine if it has a ``knee``."""

    least: float
    most: float
    whole: bool
    dates: bool
    centre: float
    knee: float
    ends: Span


class ColumnData(TypedDict):
    """A feature, with an ``axis`` if it is a number. Otherwise its values index ``levels``."""

    name: str
    label: str
    hint: str
    title: str
    values: Numbers
    levels: list[str]
    axis: NumberAxisData | None
    missing: int
    heights: list[float]
    ticks: list[tuple[float, str]]


class WordsData(TypedDict):
    """Multiply a time by ``factor`` to show it in ``unit``. ``units`` are those on offer."""

    state: str
    event: str
    weighted: bool
    unit: str | None
    units: list[str]
    factor: float
    timeLabel: str


class StateData(TypedDict):
    """A recorded state of a round, with the words before and after its count of members.

    ``other`` is the trial to draw beside it, and ``dropped`` what this step of pruning takes away.
    """

    rule: list[ConditionData]
    position: float
    seconds: float
    epoch: int | None
    name: str
    weights: dict[str, float]
    dropped: list[str]
    other: int | None
    status: tuple[str, str]


class LossData(TypedDict):
    """The loss by epoch, its two ``terms`` if it has two, and axes that hold all of it."""

    epochs: Numbers
    loss: Numbers
    terms: list[Numbers]
    x: Span
    y: Span
    xTicks: list[float]
    yTicks: list[float]


class StepData(TypedDict):
    """A mark on the timeline."""

    position: float
    stage: str
    text: str


class BandData(TypedDict):
    """The stretch of training that pruning gave to one length of rule."""

    span: Span
    text: str
    hint: str
    won: bool


class ReplayData(TypedDict):
    """A round's history. A live one has only its last state. ``note`` says why there is none."""

    states: list[StateData]
    trials: list[list[ConditionData]]
    loss: LossData | None
    steps: list[StepData]
    bands: list[BandData]
    note: str


class LuckData(TypedDict):
    """Per-subject ``tallies``, whose sums give a rule's chi-square. None stands for all zeros."""

    tallies: list[Numbers | None]
    cluster: Numbers | None
    correlation: float


class FeatureCostData(TypedDict):
    """What a bound on a feature costs, and a set of 0, 1, 2 or more of its ``labels``."""

    bound: float
    labels: Numbers
    unordered: bool


class CostsData(TypedDict):
    """A score is a chi-square less the rule's costs, and passes above ``critical`` if there is one.

    The conditions in ``free`` cost nothing, and nor does the ``simplest`` rule.
    """

    features: dict[str, FeatureCostData]
    free: list[ConditionData]
    simplest: float
    crossing: bool
    critical: float | None


class ComparisonData(TypedDict):
    """Who is compared (everyone, if ``scope`` is None), and what those outside the rule are called.

    ``adjusted`` is whether its ratio allows for anything.
    """

    scope: Bytes | None
    rest: str
    adjusted: bool
    luck: LuckData | None


class CurveData(TypedDict):
    """A step curve with its band. ``risk`` counts subjects at ``riskTimes``, for a long table."""

    group: Literal["members", "rest"]
    arm: Literal["treated", "control"] | None
    size: int
    complete: bool
    times: Numbers
    estimate: Numbers
    lower: Numbers
    upper: Numbers
    censored: Numbers
    risk: dict[str, Numbers] | None


class RestingData(TypedDict):
    """The curves of the rule at rest, and the sentence that quotes their ``shares`` at ``time``."""

    curves: list[CurveData]
    competing: list[CurveData]
    riskTimes: Numbers | None
    time: float
    when: str
    shares: list[float]
    sentence: str
    adjustable: bool
    standardised: bool


class CellData(TypedDict):
    """The subjects who share a value on both axes."""

    x: Span
    y: Span
    rate: str
    count: str
    fill: float
    hint: str


class GridData(TypedDict):
    """It stands in for the dots where both features have few values."""

    axes: tuple[str, str]
    title: str
    cells: list[CellData]


class IndividualData(TypedDict):
    """The dots' own curves, one after another and in 65,535ths, and the average one."""

    times: Numbers
    survival: Numbers
    average: Numbers


class OtherData(TypedDict):
    """A subgroup that is drawn beside the one on show."""

    mark: str
    colour: str
    rule: list[ConditionData]
    members: Bytes


class OthersData(TypedDict):
    """Those that steer the round on show, and the ticked ones."""

    steering: list[OtherData]
    ticked: list[OtherData]


class SpreadData(TypedDict):
    """Where a bound fell in most resamples."""

    feature: str
    side: str
    span: Span
    text: str


class LadderData(TypedDict):
    """A round's rules from the narrowest to the broadest, and the one on show."""

    rules: list[list[ConditionData]]
    sizes: list[str]
    at: int


class InkData(TypedDict):
    """A badge's text and colour."""

    mark: str
    colour: str


class ListingData(TypedDict):
    """The features that have a bar, and the menu of all of them unless it would be too long."""

    names: list[str]
    footnote: str
    filter: str
    searchable: bool
    example: str
    menu: list[tuple[str, str]] | None


class TrueCurveData(TypedDict):
    """A curve of the population that made-up subjects were drawn from."""

    panel: int
    times: list[float]
    survival: list[float]


class ConstraintData(TypedDict):
    """With none, ``sign`` is 0 and ``step`` blank. ``kind`` is a feature's, or "dates"."""

    feature: str
    kind: str
    required: bool
    sign: int
    step: str


class ConstraintsData(TypedDict):
    """What the next rounds keep to on each listed feature, and the words for a sign of 1 and -1."""

    rows: list[ConstraintData]
    worse: str
    better: str


class StageData(TypedDict):
    """The rule at rest, and the choices about it.

    A new ``cue`` sends the playhead to ``playFrom``, or to the end. ``answered`` is the token of
    the last command done. An edit takes ``editInk``, and a new box ``newInk``. ``lacks`` are the
    choices of ``dots`` and ``curves`` that this host cannot offer, and "kernel" if it has none.
    """

    cue: int
    answered: str
    playFrom: int | None
    phase: Phase
    locked: bool
    rule: list[ConditionData]
    text: str
    size: int
    ink: InkData
    editInk: InkData
    newInk: InkData
    axes: tuple[str, str]
    dots: str
    curves: list[str]
    lacks: list[str]
    heldOut: bool | None
    banned: list[str]
    constraints: NotRequired[ConstraintsData]
    planted: list[list[ConditionData]]
    trueCurves: list[TrueCurveData]
    spreads: list[SpreadData]
    ladder: LadderData | None
    canSeekSizes: bool
    ratios: list[str]
    note: str


class SceneData(TypedDict):
    """Each field, and each column, is sent only when it changes.

    ``whole`` is the comparison of a newly drawn box. ``soft`` has each state's degrees of
    membership for the dots, if asked for.
    """

    subjects: SubjectsData
    columns: list[ColumnData]
    words: WordsData
    stage: StageData
    listing: ListingData
    replay: ReplayData
    comparison: ComparisonData
    whole: ComparisonData
    costs: CostsData | None
    wholeCosts: CostsData | None
    resting: RestingData
    others: OthersData
    grid: GridData | None
    exceptionality: Numbers | None
    individual: IndividualData | None
    soft: list[Bytes | None] | None
