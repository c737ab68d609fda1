"""Life forecasts, conformity checks and maintenance plans for lighting test labs."""

from lampcore.version import __version__

__all__ = ["__version__"]
