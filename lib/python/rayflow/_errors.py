"""What the package raises and warns of."""


class Error(ValueError):
    """A request that failed. The message says why, and what to change."""


class TooLargeError(Error, MemoryError):
    """A request that would not fit in memory."""


class KeywordError(Error, TypeError):
    """A keyword that the call does not have, or a value of the wrong type."""


class RayflowWarning(UserWarning):
    """A result that may not be what was meant."""
