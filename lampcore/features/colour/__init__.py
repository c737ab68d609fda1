"""Colour shift, colour temperature and efficacy over a flux test."""
