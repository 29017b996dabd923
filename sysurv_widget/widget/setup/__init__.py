"""The set-up panel, which `explore` opens when no outcome is named."""

from sysurv_widget.widget.setup.front import Setup, open_setup

__all__ = ["Setup", "open_setup"]
