"""Whether anybody sits in front of the notebook that is running."""

from __future__ import annotations

from typing import Any

from IPython.core.getipython import get_ipython


def is_run_by_a_program() -> bool:
    """As by nbconvert, papermill or Voila, none of which lets a cell ask for input."""
    shell: Any = get_ipython()
    request = shell.get_parent() if hasattr(shell, "get_parent") else {}
    return request.get("content", {}).get("allow_stdin") is False
