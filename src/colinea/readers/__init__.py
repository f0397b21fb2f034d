"""Genome files and the genome table to `Genome`s: where a comparison starts."""
