"""The saved form of how the data was read. Nothing here is per subject."""

from sysurv_widget.export.saved.schema import shape
from sysurv_widget.reading.info import DataInfo, Familiar

DATA = shape(
    DataInfo,
    "n_rows n_events features set_aside left_out notes options time_label cause_specific",
    familiar=shape(Familiar, "levels oddities event_codes"),
)
