"""The errors of the whole package. They live in the lowest layer so that every layer can raise them."""


class WarpbeamError(Exception):
    """The base of every error that warpbeam raises on purpose."""


class InputError(WarpbeamError):
    """The model is wrong as written. The message names the place and the remedy (exit status 2)."""


class SolveError(WarpbeamError):
    """The model is well formed but has no trustworthy solution (exit status 3)."""


class MechanismError(SolveError):
    """The structure can move without straining. The message names the motion."""
