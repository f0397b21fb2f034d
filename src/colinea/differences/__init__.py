"""Alignments to variants, rearrangements and summary figures."""
