"""The tables of results in text: PAF, the table of matches, and FASTA."""
