"""Conformity rules for flux tests. Each gives a Check; missing data is inconclusive, never a pass."""
