"""Alignments as straight segments on axes, for the cohort's analysis and for every figure."""
