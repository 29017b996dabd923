"""The saved form of how the data was read. Nothing here is per subject."""

from sysurv_widget.export.saved.schema import PLAIN, Key, each, shape
from sysurv_widget.reading.info import DataInfo, Familiar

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
)
