"""Genes, from the features of GenBank, EMBL, GFF3 and GTF files."""
