"""The errors that reachlib raises for bad input. Each message is fit to show to a user."""


class ReachlibError(Exception):
    """Base of every error that reachlib raises on purpose."""


class GraphFormatError(ReachlibError, ValueError):
    """The input is not a graph, or could be read as more than one."""


class UnknownNodeError(ReachlibError, LookupError):
    """A name or id is not a node of the graph."""


class LimitError(ReachlibError):
    """The work would pass a stated limit on size."""


class OptionError(ReachlibError, ValueError):
    """An argument has a value that the function does not offer."""
