"""Flux decay: from readings to a life, with its uncertainty."""
