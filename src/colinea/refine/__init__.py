"""Overlapping alignments to a one-to-one or many-to-one map."""
