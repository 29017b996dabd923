"""The subjects who go to the browser. A sealed holdout is never among them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.readable import feature_name
from sysurv_widget.rules.rule import feature_column
from sysurv_widget.scene.packing import exactly, packed
from sysurv_widget.scene.scales import LevelScale, NumberScale, scale_for
from sysurv_widget.scene.schema import Bytes, ColumnData, Span, SubjectsData
from sysurv_widget.search.subgroup import Snapshot
from sysurv_widget.survival.sampling import needs_sandwich

MOST_DOTS, MOST_BARS = 4000, 40
# A longer table moves on a sample: of so many subjects, or fewer where it has many bars.
MOST_SUBJECTS, _MOST_CELLS = 20_000, 400_000
_SHARE_IN_VIEW, _LONG_TAIL = 0.97, 0.6


class PlottedSubjects:
    """The searched subjects, and each feature's scale."""

    def __init__(self, study: Study) -> None:
        self.table = study.table
        self.names = list(self.table.positions)
        self._scales: dict[str, NumberScale | LevelScale] = {}

    def scale(self, name: str) -> NumberScale | LevelScale:
        """The name "" is the blank axis along which a table of one feature is spread out."""
        if name not in self._scales:
            blank = Feature("", "categorical", ("",)), np.zeros(1)
            self._scales[name] = scale_for(*(feature_column(self.table, name) if name else blank))
        return self._scales[name]

    def ranked(self, history: Sequence[Snapshot]) -> list[str]:
        """Feature names: the last rule's, then those that mattered on the way, then the rest."""
        presence: Counter[str] = Counter()
        for snapshot in history:
            weights = snapshot.weights
            presence.update({name: weights.get(name, 1.0) for name in snapshot.rule.features})
        ruled = sorted(history[-1].rule.features, key=lambda name: -presence[name])
        passing = [name for name, _ in presence.most_common()]
        # A typed rule may use a column that was set aside, and so has no bar.
        usable = dict.fromkeys(self.names)
        return [name for name in dict.fromkeys([*ruled, *passing, *usable]) if name in usable]

    def is_numeric(self, name: str) -> bool:
        return self.table.features[self.table.positions[name]].kind == "numeric"


class SentSubjects:
    """A bounded sample of the searched subjects, and of the revealed holdout if that is on show.

    ``rows`` are theirs in all that was read, in order of time. ``dots`` index ``rows``, and
    ``dot_rows`` are the same subjects in the searched table.
    """

    def __init__(self, study: Study, plotted: PlottedSubjects, *, holdout: bool = False) -> None:
        self._study, self._plotted = study, plotted
        data, stream = study.require_data(), np.random.default_rng(0)
        self._whole, self._data = data.prepared.table, data
        most = min(MOST_SUBJECTS, _MOST_CELLS // min(len(plotted.names) or 1, MOST_BARS))
        searched = stream.permutation(np.flatnonzero(data.searched))[:most]
        held_out = data.sealed & (holdout and study.n_reveals > 0)
        self._n_held_out = int(held_out.sum())
        rows = np.append(searched, stream.permutation(np.flatnonzero(held_out))[:most])
        self.is_sample = len(rows) < len(data.table) + self._n_held_out
        self.rows: Ints = rows[np.lexsort((rows, self._whole.outcome.time[rows]))]
        self.dots = np.flatnonzero(np.isin(self.rows, searched[:MOST_DOTS]))
        self._in_searched = np.cumsum(data.searched) - 1
        self.dot_rows = self._in_searched[self.rows[self.dots]]
        self._columns: dict[str, ColumnData] = {}

    def data(self, *, named: bool = True) -> SubjectsData:
        """Rows that are ``named`` have their labels in the frame's index, which may be ids."""
        outcome, index = self._whole.outcome.take(self.rows), self._data.prepared.frame.index
        noise = np.random.default_rng(0).uniform(-1, 1, (2, len(self.dots)))
        follow_up, most_follow_up = follow_up_spans(self._study)
        competing = False if outcome.competing is None else outcome.competing
        return {
            "time": exactly(outcome.time),
            "ending": packed(outcome.event + 2 * competing, "u1"),
            "entry": None if outcome.entry is None else exactly(outcome.entry),
            "weight": None if outcome.weight is None else exactly(outcome.weight),
            "arm": None if outcome.arm is None else packed(outcome.arm, "u1"),
            "heldOut": packed(self._data.sealed[self.rows], "u1") if self._n_held_out else None,
            "nSearched": len(self._data.table),
            "nHeldOut": self._n_held_out,
            "competing": outcome.competing is not None,
            "independent": not needs_sandwich(outcome),
            "dots": packed(self.dots, "u2"),
            "noise": [packed(each, "f4") for each in noise],
            "rowNames": list(map(str, index[self.rows[self.dots]])) if named else None,
            "followUp": follow_up,
            "mostFollowUp": most_follow_up,
        }

    def column(self, name: str) -> ColumnData:
        """The same object each time, so that it is not sent again."""
        if name not in self._columns:
            self._columns[name] = self._column(name)
        return self._columns[name]

    def mask(self, select: Callable[[Table], Mask]) -> Bytes:
        """Which of those sent a function selects."""
        return packed(select(self._whole)[self.rows], "u1")

    def spread(self, values: Floats, among: Mask) -> Floats:
        """Values of the searched subjects ``among`` a mask, for those sent. Others get 0."""
        searched = np.zeros(len(among))
        searched[among] = values
        return np.where(self._data.searched[self.rows], searched[self._in_searched[self.rows]], 0)

    def renumbered(self, codes: Ints, among: Mask) -> Ints:
        """The same for codes, which then run from 0 and are fewer than the subjects sent."""
        return np.unique(self.spread(codes.astype(float), among), return_inverse=True)[1]

    def _column(self, name: str) -> ColumnData:
        scale, label = self._plotted.scale(name), feature_name(self._study.info, name)
        hint = label if label == name else f"{label} ({name})"
        if isinstance(scale, NumberScale):
            hint += f": {scale.text(scale.least)} to {scale.text(scale.most)}"
        values = feature_column(self._whole, name)[1][self.rows] if name else 0 * self.rows
        return {
            "name": name,
            "label": label,
            "hint": hint,
            "title": f"{label}, {scale.remark}" if scale.remark else label,
            "values": exactly(values),
            "levels": list(scale.feature.levels),
            "axis": scale.axis() if isinstance(scale, NumberScale) else None,
            "missing": scale.n_missing,
            "heights": np.round(scale.counts / max(scale.counts.max(), 1), 2).tolist(),
            "ticks": scale.ticks(),
        }


def follow_up_spans(study: Study) -> tuple[Span, Span]:
    """All of follow-up, and the part that is shown at first."""
    outcome = study.table.outcome
    start = 0.0 if outcome.entry is None else float(outcome.entry.min())
    end = float(outcome.time.max()) or 1.0
    start = start if start > end / 10 else 0.0
    # A few subjects with a long follow-up must not squeeze everybody's curves into a corner.
    most = float(np.quantile(outcome.time, _SHARE_IN_VIEW))
    long_tail = 0 < most - start < _LONG_TAIL * (end - start)
    return (start, end), (start, most if long_tail else end)
