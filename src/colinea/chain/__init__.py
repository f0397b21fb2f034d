"""Matches to chains."""
