"""``explore``: from whatever the user has to a running explorer."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.estimator import Sysurv, study_of
from sysurv_widget.reading.options import names_an_outcome
from sysurv_widget.widget.call_site import call_site
from sysurv_widget.widget.explorer import Explorer
from sysurv_widget.widget.history import Analysis
from sysurv_widget.widget.recovery import offer_earlier_work
from sysurv_widget.widget.session import Session, unsearched_model
from sysurv_widget.widget.setup import Setup, open_setup
from sysurv_widget.widget.state import Checks


def explore(
    data: Any = None,
    y: Any = None,
    *,
    time: str | Sequence[str] | None = None,
    event: str | None = None,
    blocking: bool = False,
    checks: Checks = "auto",
    **params: Any,
) -> Explorer | Setup:
    """Open the widget and start looking for a subgroup. The call returns at once.

    Parameters
    ----------
    data : DataFrame, array, path or fitted Sysurv, optional
        One row per subject. A model resumes where it was. With no outcome named, or no data, a
        set-up panel asks first.
    y : structured array, optional
        The outcome as scikit-survival has it, if it is not in ``data``.
    time, event : str, optional
        The outcome's columns.
    blocking : bool
        Use no background thread, for hosts that drop updates from one. The call then returns
        when the first round is done, and each click holds the kernel until its work is.
    checks : bool or "auto"
        Test each subgroup against chance and over resamples, in the background, while a browser
        shows the widget. On a large table, "auto" gives only the verdicts that need no repeated
        search, and waits to be asked for the others. ``wait()`` waits for none of them.
    **params
        Any other argument of `Sysurv.fit`, such as ``event_value``, ``features`` or ``exclude``,
        and any parameter of `Sysurv`. ``n_subgroups`` rounds start by themselves: one by default.
        With no ``random_state`` the seed is 0, so that a cell gives the same result each time.

    Returns
    -------
    Explorer
        With ``model``, ``selected``, ``wait()`` and ``close()``.

    Examples
    --------
    >>> from sysurv_widget import datasets
    >>> explorer = explore(datasets.load("gbsg2"), time="time", event="event")
    >>> len(explorer.wait().subgroups_)
    1
    >>> explorer.close()
    """
    if not (isinstance(checks, bool) or checks == "auto"):
        raise SysurvError(f"checks must be True, False or 'auto', not {checks!r}.")
    named = {"time": time, "event": event}
    params |= {name: value for name, value in named.items() if value is not None}
    site = call_site(data)
    if isinstance(data, Sysurv):
        _check_resumable(data, [*params, *([] if y is None else ["y"])])
        session = Session(Analysis(data, site.data), site, blocking=blocking, checks=checks)
        return Explorer(offer_earlier_work(session))
    if data is None or (y is None and not names_an_outcome(params)):
        params |= {} if checks == "auto" else {"checks": checks}
        return open_setup(data, site, blocking=blocking, **params)
    model = unsearched_model(data, y, **params)
    session = Session(
        Analysis(model, site.data), site, rounds=model.n_subgroups, blocking=blocking, checks=checks
    )
    return Explorer(offer_earlier_work(session))


def _check_resumable(model: Sysurv, extras: list[str]) -> None:
    if not hasattr(model, "subgroups_"):
        raise SysurvError(
            "This model is not fitted yet. Fit it first, or give its parameters with the data: "
            "explore(df, time=..., event=..., **model.get_params())."
        )
    if extras:
        raise SysurvError(
            f"A fitted model brings its own data and parameters. Leave out {', '.join(extras)}."
        )
    study_of(model).require_data()
