"""Where the rows find the forest plot's axis."""

from sysurv_widget.scene.forest import Forest, brief_ratio

__all__ = ["Forest", "brief_ratio"]
