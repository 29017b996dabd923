"""The paper's Algorithm 2: how far each subject's survival curve lies from a reference curve."""

from __future__ import annotations

from typing import Any, TypeVar

Array = TypeVar("Array", bound=Any)


def measure_exceptionality(curves: Array, times: Array, reference: Array | None = None) -> Array:
    """The area between each subject's curve and a reference: Algorithm 2, MeasureExceptionality.

    The arguments are all NumPy arrays or all torch tensors, and so is the result.

    Parameters
    ----------
    curves : array of shape (subjects, times)
        Each subject's predicted survival, from any model.
    times : array of shape (times,)
        The ascending times at which the curves are given.
    reference : array of shape (times,), optional
        The curve to compare with. By default it is the mean of ``curves``.

    Returns
    -------
    array of shape (subjects,)
        The absolute difference, integrated by the trapezoidal rule, in the unit of ``times``.

    References
    ----------
    Al Rahwanji, Xu, Walter and Vreeken, arXiv 2602.22179, Algorithm 2.

    Examples
    --------
    >>> import numpy as np
    >>> curves = np.array([[1.0, 0.8, 0.6], [1.0, 0.4, 0.2]])
    >>> measure_exceptionality(curves, np.array([0.0, 1.0, 2.0])).round(2)
    array([0.3, 0.3])
    """
    gap = abs(curves - (curves.mean(0) if reference is None else reference))
    return area_under(gap, times)


def area_under(curves: Array, times: Array) -> Array:
    """The trapezoidal rule along the last axis. A time counts for half of each step beside it."""
    last = len(times) - 1
    later, earlier = times[[*range(1, last + 1), last]], times[[0, *range(last)]]
    return (curves * ((later - earlier) / 2)).sum(-1)
