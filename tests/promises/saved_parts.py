"""Ways to look at every part of a saved model."""

_BY_NAME = {"holdout", "results", "stored_effects", "stored_worse", "weights", "options"}


def leaves(value, path=()):
    """Each plain or empty value under its keys and positions."""
    if not value or not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, item in items for at, leaf in leaves(item, (*path, key)).items()}


def never_filled(models):
    """The keys that are empty in all these models, and so could be lost unnoticed."""
    filled = {}
    for model in models:
        # The parameters are checked by name as they are read.
        for at, value in leaves({**model, "parameters": "checked"}).items():
            names = [key for key in at if isinstance(key, str)]
            above = ["", *names]
            part = tuple(k for k, up in zip(names, above, strict=False) if up not in _BY_NAME)
            for depth in range(1, len(part) + 1):
                filled[part[:depth]] = filled.get(part[:depth]) or value not in (None, "", [], {})
    return [part for part, is_filled in filled.items() if not is_filled]
