"""Everything that the explorer shows, as plain Python."""

from __future__ import annotations

from collections.abc import Callable, Generator
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from joblib.parallel import LokyBackend

from sysurv_widget.alternatives import Alternative
from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.progress import Progress
from sysurv_widget.estimator import Sysurv, study_of
from sysurv_widget.export.downloads import Download
from sysurv_widget.forest.individual_curves import Curves
from sysurv_widget.inference.replication import Backend, capture_backend
from sysurv_widget.inference.study import Study
from sysurv_widget.present.palette import REST_COLOUR, colour
from sysurv_widget.present.units import TimeAxis, time_axis
from sysurv_widget.rules.rule import Rule
from sysurv_widget.scene.playback import Playback
from sysurv_widget.scene.subjects import PlottedSubjects
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.choices import Viewing
from sysurv_widget.widget.deck import Deck
from sysurv_widget.widget.findings import Findings
from sysurv_widget.widget.history import Analysis, Command, Decisions, History
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.notices import Notice, StandingOffer

# Beyond this many cells, the checks' few hundred searches take minutes.
MOST_CELLS_CHECKED_UNASKED = 50_000

Checks = bool | Literal["auto"]


class Written(NamedTuple):
    """The last attempt to write one kind of file. ``clash`` means that it awaits consent."""

    path: str
    status: str = ""
    clash: bool = False


@dataclass(eq=False)
class Job:
    """Slow work for the runner. To cancel it, take it off the state."""

    kind: Literal["search", "validation", "check", "cross-validation"]
    work: Generator[Any, None, Any]
    finish: Callable[[Any], None] = lambda result: None
    watch: Callable[[Any], None] = lambda progress: None
    latest: Any = None
    seconds: float = 0.0


@dataclass(frozen=True, eq=False)
class RuleOnShow:
    """The rule at rest, which the browser's frames start from. ``mark`` is for its badge."""

    rule: Rule
    members: Mask
    mark: str
    colour: str


class _Stream(NamedTuple):
    job: Job | None
    playback: Playback
    anchor: Playback


class ExplorerState:
    """A model, and what a person is doing with it.

    A new round is ``pending`` while the browser plays it, and joins the model with its card.
    Before that, a slow one is ``live``, unless the person has turned to another card.
    A ``draft`` is an edit that has no row yet, or the rule of a ``preview``. The ``anchor`` picks
    the scatter's axes and the bars' order; edits leave it alone, so that nothing moves away from
    under the pointer.
    """

    def __init__(
        self,
        analysis: Analysis,
        *,
        checks: Checks = "auto",
        blocking: bool = False,
    ) -> None:
        self.history = History(Decisions.at_start(analysis))
        self.command: Command | None = None  # The last that was given.
        self.checks_wanted, self.blocking = checks, blocking
        self.has_had_a_page = False
        self.backend: Backend | None = None
        self.note_backend()
        self.watchers: list[Callable[[ExplorerState], None]] = []
        self.open(self.history.present)

    def open(self, decisions: Decisions) -> None:
        """Turn to another analysis, whose model holds these decisions' subgroups already."""
        self.analysis, self.next_round = decisions.analysis, decisions.next_round
        self.subjects = PlottedSubjects(self.study)
        self.deck = Deck(self.model, decisions.unticked)
        self.findings = Findings(self.study)
        self.checks_asked_for: tuple[Subgroup, ...] = ()
        self.viewing = Viewing(planted=self.analysis.planted)
        self.job: Job | None = None
        self.failure: Exception | None = None  # What ended the last job, if it failed.
        self.notice: Notice | None = None
        self.written: dict[str, Written] = {}
        self.downloads: list[Download | None] = []  # None tells the browser to wait no longer.
        self.queued: list[Callable[[ExplorerState], None]] = []  # Each starts a round.
        self.steered_by: tuple[Subgroup, ...] = ()  # The cards that steer the running search.
        self.round_command: Command | None = None  # The one that began the last round.
        self._tried: Alternative | None = None
        self._stream: _Stream | None = None
        self._time_axis: Memo[TimeAxis] = Memo()
        self._shown: RuleOnShow | None = None
        self.show(self.deck.groups[-1] if self.deck.groups else None)

    @property
    def model(self) -> Sysurv:
        return self.analysis.model

    @property
    def source(self) -> str:
        return self.analysis.source

    @property
    def decisions(self) -> Decisions:
        """As they stand, with whatever other cells have done to the model."""
        answers, deck = dict(self.study.answers), self.deck
        return Decisions(self.analysis, deck.groups, answers, deck.unticked, self.next_round)

    def record(self, command: Command | None = None) -> Subgroup | None:
        """Enter what has changed in the history, and return the last subgroup that has."""
        if self.refitted:
            self.open(Decisions.at_start(Analysis(self.model, self.source)))
        if self.deck.numbered(self.next_round.within) is None:
            self.next_round = replace(self.next_round, within=None)
        before = self.history.present.subgroups
        self.history.record(self.decisions, command)
        return self.deck.last_changed(before)

    @property
    def offers(self) -> list[StandingOffer]:
        """Those not yet taken. As that follows from the history, Undo brings one back."""
        return [each for each in self.analysis.offers if not self._has_lapsed(each.group)]

    def _has_lapsed(self, offered: Subgroup | None) -> bool:
        if offered is None:
            return False
        barred = not set(offered.rule.features).isdisjoint(self.study.barred)
        return barred or self.history.has_kept(offered.rule)

    def show(self, group: Subgroup | None, *, pending: bool = False, anchor: bool = True) -> None:
        self._playback = Playback(group, playing=pending)
        self.following = self.replay_held = False
        self.pending = group if pending else None
        self.draft: Rule | None = None
        if anchor:
            self._anchor = self._playback
            self.viewing.axes = {}

    def try_out(self, alternative: Alternative | None) -> None:
        """Show another rule in place of the card's own, or with None that again."""
        self.playback.skip()
        self._tried, self.draft = alternative, alternative.group.rule if alternative else None

    def require_idle(self) -> None:
        if self.searching:
            raise SysurvError("A search is running. Wait for it or stop it, then try again.")

    def stream(self, progress: Progress) -> None:
        """Take the leading restart's path so far. The axes change only with its main features."""
        anchor = playback = Playback(so_far=progress.states, trials=progress.trials)
        if (old := self._stream) and old.job is self.job:
            leading = [set(self.subjects.ranked(each.history)[:2]) for each in (old.anchor, anchor)]
            anchor = old.anchor if leading[0] == leading[1] else anchor
        self._stream = _Stream(self.job, playback, anchor)

    @property
    def live(self) -> Playback | None:
        stream = self._stream
        return stream.playback if stream and stream.job is self.job and self.following else None

    @property
    def playback(self) -> Playback:
        return self.live or self._playback

    @property
    def anchor(self) -> Playback:
        return self._stream.anchor if self._stream and self.live else self._anchor

    def follow(self, changed: Subgroup | None) -> None:
        """Show a card that has changed, or else make sure that the one on show still exists."""
        if self.pending or not (changed or (self.card and self.card not in self.deck.groups)):
            return
        parent = self.card and self.deck.numbered(self.card.parent)
        group = changed or parent or (self.deck.groups[-1] if self.deck.groups else None)
        same_rule = group is not None and self.card is not None and group.rule == self.card.rule
        self.show(group, anchor=not same_rule)

    def note_backend(self) -> None:
        """Remember this thread's ``joblib.parallel_config``, if any: clicks come in another."""
        backend = capture_backend()
        if backend.n_jobs is not None or not isinstance(backend.backend, LokyBackend):
            self.backend = backend
        client = getattr(self.backend and self.backend.backend, "client", None)
        if getattr(client, "status", None) in ("closing", "closed"):  # A Dask cluster has gone.
            self.backend = None

    @property
    def study(self) -> Study:
        return study_of(self.model)

    @property
    def checks_on(self) -> bool:
        """Whether permutations and resamples follow each round unasked."""
        if self.checks_wanted == "auto":
            small = self.subjects.table.values.size <= MOST_CELLS_CHECKED_UNASKED
            return small and self.study.engine.population_model is None and not self.blocking
        return bool(self.checks_wanted) and not self.blocking

    @property
    def checking(self) -> bool:
        """Whether permutations and resamples are under way, or waiting for their turn."""
        asked = all(group in self.checks_asked_for for group in self.deck.groups)
        return (self.checks_on or asked) and not self.refitted and self.findings.unchecked()

    @property
    def time_axis(self) -> TimeAxis:
        unit = self.viewing.unit
        return self._time_axis.get((unit,), lambda: time_axis(self.study, unit))

    @property
    def data_notes(self) -> list[str]:
        """All that was left out, set aside or inferred in reading the data."""
        return [*self.model.data_.losses(), *self.model.data_.notes]

    @property
    def refitted(self) -> bool:
        """Whether the model has been given other data behind the explorer's back."""
        return self.study.table is not self.subjects.table

    @property
    def curves(self) -> Curves | None:
        """The individual curves, once the forest has grown."""
        return self.study.grown_curves

    @property
    def card(self) -> Subgroup | None:
        """The kept subgroup on show, or the one that the draft started from."""
        return None if self.pending else self.playback.group

    @property
    def preview(self) -> Alternative | None:
        """The narrower, broader or rival rule on show, until it is edited or put away."""
        return self._tried if self._tried and self.draft is self._tried.group.rule else None

    @property
    def described(self) -> Subgroup | None:
        """The one subgroup that the row, the sentence, the curves and the tabs describe at rest."""
        return self.preview.group if self.preview else self.card

    @property
    def behind_shown(self) -> Subgroup | None:
        """The subgroup, kept or not, whose rule or history is on show. An edit has none."""
        if self.preview:
            return self.preview.group
        return self.playback.group if self.draft is None else None

    @property
    def steering(self) -> tuple[Subgroup, ...]:
        """The cards that steer the round on show, or did so."""
        if self.live:
            return self.steered_by
        group = self.behind_shown
        return tuple(filter(None, map(self.deck.numbered, group.away_from))) if group else ()

    @property
    def searching(self) -> Progress | None:
        """How far the search in the background has come, if there is one."""
        if self.job is None or self.job.kind != "search":
            return None
        return self.job.latest or Progress("loading", 0.0)

    @property
    def validating(self) -> bool:
        return self.job is not None and self.job.kind == "validation"

    @property
    def revising(self) -> bool:
        """Whether an edit changes the card on show, rather than make a new one."""
        return self.card is not None and self.is_revisable(self.card)

    def is_revisable(self, card: Subgroup) -> bool:
        """Whether nothing but edits has gone into a card, and nothing has come of it."""
        return not (card.from_search or card.planned or self.is_built_on(card))

    def is_built_on(self, card: Subgroup) -> bool:
        """Whether a later row or a test on the holdout rests on a card's rule."""
        return self.deck.has_offspring(card) or card.rule in self.study.record.holdout

    @property
    def shown(self) -> RuleOnShow:
        """The same object for as long as the picture is the same."""
        rule = self.playback.rule if self.draft is None else self.draft
        if self.card and (self.draft is None or self.revising or self.preview):
            look = str(self.card.number), colour(self.card.number)
        elif self.pending or self.live or self.draft is not None:
            look = "…", colour(self.study.next_number)
        else:
            look = "", REST_COLOUR
        old = self._shown
        if old and (old.rule, old.mark, old.colour) == (rule, *look):
            return old
        self._shown = RuleOnShow(rule, rule.covers(self.subjects.table), *look)
        return self._shown

    def setting(self, name: str) -> Any:
        """A parameter's value in the next round."""
        return self.next_round.settings.get(name, getattr(self.model, name))
