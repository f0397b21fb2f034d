"""From overlapping alignments to the map, by the evidence of their neighbours."""
