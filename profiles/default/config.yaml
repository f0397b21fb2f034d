# Snakemake reads this unasked, in a checkout and under `colinea run`.

# The default scheduler starts a solver for every choice of jobs, and fails on some machines.
scheduler: greedy
# A rerun after a kill needs no flags. In place of Snakemake's lock, which outlives a kill, the
# workflow holds one on the results folder that does not.
rerun-incomplete: true
nolock: true
