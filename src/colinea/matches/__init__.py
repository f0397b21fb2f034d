"""Two genomes to exact matches."""
