"""The evidence that the rules judge."""

from lampcore.features.decay.model.evidence import Evidence, gather

__all__ = ["Evidence", "gather"]
