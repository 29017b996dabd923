"""One colour per subgroup number, the same on screen, in figures and in reports."""

# Hues after Okabe and Ito and after Tol, set to a lightness that shows on white and on near-black.
_COLOURS = ("#D55E00", "#1F7FC4", "#009E73", "#C4679B", "#B08A00", "#7B61D9", "#2A9DB5", "#B5485D")

REST_COLOUR = "#808080"


def colour(number: int) -> str:
    """The hex colour of a subgroup. Colours repeat after eight, so show the number beside it."""
    return _COLOURS[(number - 1) % len(_COLOURS)]
