"""The plain object in front of the widget."""

from __future__ import annotations

from typing import Any

from sysurv_widget.estimator import Sysurv
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.session import Session
from sysurv_widget.widget.still import Still


class Explorer:
    """The live widget that `explore` returns. Leave it as a cell's last value to show it."""

    def __init__(self, session: Session) -> None:
        self._session, self._still = session, Still(session.widget)
        self._still.follow(session)

    @property
    def model(self) -> Sysurv:
        """The model behind the screen: its ``subgroups_`` are the rows.

        Changes made to it in another cell appear on screen when that cell ends.
        """
        return self._session.model

    @property
    def selected(self) -> list[Subgroup]:
        """The ticked subgroups, which the next round steers away from."""
        return [] if self._session.closed else list(self._session.state.deck.selected)

    def wait(self) -> Sysurv:
        """Let the running round or test finish, skip its animation, and return the model.

        Call it in a cell that needs the result, so that "Run All" gives the same as clicking.
        If the work failed, its error is raised here, once, as well as shown.

        Returns
        -------
        Sysurv
            The model behind the screen.

        Examples
        --------
        >>> from sysurv_widget import datasets, explore
        >>> explorer = explore(datasets.load("gbsg2"), time="time", event="event")
        >>> explorer.wait().subgroups_[0].direction
        'worse'
        >>> explorer.close()
        """
        return self._session.wait()

    def close(self) -> None:
        """Stop all work, remove the widget and let go of the data.

        ``model`` then keeps its rules and figures, like one that was loaded without data. A
        reference to it that was taken before closing keeps everything.

        Examples
        --------
        >>> from sysurv_widget import datasets, explore
        >>> explorer = explore(datasets.load("gbsg2"), time="time", event="event", n_subgroups=0)
        >>> explorer.close()
        >>> explorer.model.subgroups_
        []
        """
        self._still.close()
        self._session.close()

    def __repr__(self) -> str:
        lines = [f"{group.name}: {group.rule}" for group in self.model.subgroups_]
        headline = "closed" if self._session.closed else "run this cell in Jupyter to see it"
        return "\n".join([f"Survival subgroup explorer ({headline})", *lines])

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        return ({} if self._session.closed else self._still.bundle()) | {"text/plain": repr(self)}

    def _ipython_display_(self) -> None:
        self._still.display()

    def _mime_(self) -> tuple[str, str]:
        return self._still.for_marimo()


def session_of(explorer: Explorer) -> Session:
    return explorer._session
