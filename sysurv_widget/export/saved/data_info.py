"""The saved form of how the data was read. Nothing here is per subject."""

from typing import Any

from sysurv_widget.export.saved.schema import PLAIN, Key, each, shape
from sysurv_widget.reading.info import DataInfo, Familiar


def _confounding_in_notes(older: dict[str, Any]) -> list[str]:
    """Earlier formats had it only among the notes, in words that can no longer change."""
    return [note for note in older["notes"] if "comparison is confounded" in note]


DATA = shape(
    DataInfo,
    "n_rows n_events features set_aside left_out notes options time_label cause_specific",
    familiar=shape(Familiar, "levels oddities event_codes"),
    read_by_earlier_release=Key(since=3, before=lambda older: True),
    time_unit=Key(since=2),
    labels=Key(since=2, before=lambda older: {}),
    arms=Key(each(PLAIN), since=2),
    doubts=Key(since=2, before=lambda older: {}),
    effective_size=Key(since=3),
    n_clusters=Key(since=3),
    confounding=Key(since=4, before=_confounding_in_notes),
)
