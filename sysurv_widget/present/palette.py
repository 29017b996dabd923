"""One colour per subgroup number, the same on screen, in figures and in reports."""

import numpy as np

# Hues after Okabe and Ito and after Tol, set to a lightness that shows on white and on near-black.
_COLOURS = ("#D55E00", "#1F7FC4", "#009E73", "#C4679B", "#B08A00", "#7B61D9", "#2A9DB5", "#B5485D")

REST_COLOUR = "#808080"
_RISK_SCALE = ("#2F6FD0", "#2FA8A0", "#E39B1F", "#D1342F")


def colour(number: int) -> str:
    """The hex colour of a subgroup. Colours repeat after eight, so show the number beside it."""
    return _COLOURS[(number - 1) % len(_COLOURS)]


def risk_colours(n_groups: int) -> list[str]:
    """A hex colour for each risk group, from blue for the lowest to red for the highest."""
    channels = np.array([list(bytes.fromhex(each[1:])) for each in _RISK_SCALE]).T
    places = np.linspace(0, len(_RISK_SCALE) - 1, n_groups)
    mixed = [np.interp(places, range(len(_RISK_SCALE)), channel) for channel in channels]
    return [f"#{bytes(rgb).hex().upper()}" for rgb in np.rint(mixed).astype(int).T.tolist()]
