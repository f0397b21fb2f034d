# The bundled example: three Helicobacter pylori genomes, each against the others.
# Every setting is in docs/configuration.md; `colinea init DIR` writes a config that lists them.
genomes: config/genomes.tsv
pairs: all
results: results
