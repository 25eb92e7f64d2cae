"""The errors that bad input raises. Each is a ValueError whose message names the cause."""


class FatigueLabError(ValueError):
    """Something the user gave cannot be used. The message is fit to show as it is."""


class DataError(FatigueLabError):
    """Test data that cannot be read or makes no sense."""


class ParameterError(FatigueLabError):
    """A parameter, or a combination of parameters, that is not allowed."""


class FitError(FatigueLabError):
    """Data that cannot support the estimate asked for."""
