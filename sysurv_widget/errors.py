"""The package's errors and warnings. Every message names a cause and a fix."""


class SysurvError(ValueError):
    """Bad input of any kind."""


class DataError(SysurvError):
    """A table that cannot be read, or could be read in more than one way."""


class RuleError(SysurvError):
    """Rule text that does not parse, or a rule that does not fit the data."""


class ModelFileError(SysurvError):
    """A saved model that is damaged, too new, or given other data than its own."""


class DataWarning(UserWarning):
    """Something in the data was inferred, left out or set aside."""
