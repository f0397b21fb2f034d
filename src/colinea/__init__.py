"""Whole-genome comparison: exact matches, optimal chains and a one-to-one map."""

__version__ = "0.1.0"
