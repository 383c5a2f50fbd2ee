"""The errors that bad input raises."""


class MorfcatError(ValueError):
    """Bad input. The message names the cause and the remedy."""


class SettingError(MorfcatError):
    """A setting is out of range or clashes with another: a usage error on the command line."""
