# From two genome files to a pair's alignments and differences, a job per stage.


rule prepare:
    """Read a genome once. The result is kept: making it again would rerun its pairs."""
    input:
        source=genome_file,
    output:
        prepared("genome"),
    log:
        in_results(["logs/genomes/{genome}.log"]),
    threads: threads_of("prepare")
    resources:
        mem_mb=memory_of("prepare"),
        runtime=time_of("prepare"),
    params:
        script=script("prepare"),
        settings=settings(),
    shell:
        RUN


rule matches:
    """Find exact matches on both strands."""
    input:
        ref=prepared("ref"),
        qry=prepared("qry"),
    output:
        temp(in_pair("matches.tmp")),
    log:
        pair_log("stages/matches"),
    wildcard_constraints:
        ref=STAGED,
    threads: threads_of("matches")
    resources:
        mem_mb=memory_of("matches"),
        runtime=time_of("matches"),
    params:
        script=script("matches"),
        settings=settings("matches"),
    shell:
        RUN


rule chain:
    """Find the optimal global chains and the local ones."""
    input:
        matches=in_pair("matches.tmp"),
    output:
        temp(in_pair("chains.tmp")),
        in_pair(STAGE_FILE),
    log:
        pair_log("stages/chain"),
    wildcard_constraints:
        ref=STAGED,
    threads: threads_of("chain")
    resources:
        mem_mb=memory_of("chain"),
        runtime=time_of("chain"),
    params:
        script=script("chain"),
        settings=settings("chain"),
    shell:
        RUN


rule align:
    """Fill the gaps of each chain and extend its ends."""
    input:
        ref=prepared("ref"),
        qry=prepared("qry"),
        chains=in_pair("chains.tmp"),
    output:
        temp(in_pair("copies.tmp")),
    log:
        pair_log("stages/align"),
    wildcard_constraints:
        ref=STAGED,
    threads: threads_of("align")
    resources:
        mem_mb=memory_of("align"),
        runtime=time_of("align"),
    params:
        script=script("align"),
        settings=settings("align"),
    shell:
        RUN


rule refine:
    """Resolve overlaps, and choose among repeat copies."""
    input:
        ref=prepared("ref"),
        qry=prepared("qry"),
        copies=in_pair("copies.tmp"),
    output:
        temp(in_pair("chosen.tmp")),
        in_pair(ALIGNMENTS_FILE),
    log:
        pair_log("stages/refine"),
    wildcard_constraints:
        ref=STAGED,
    threads: threads_of("refine")
    resources:
        mem_mb=memory_of("refine"),
        runtime=time_of("refine"),
    params:
        script=script("refine"),
        settings=settings("refine"),
    shell:
        RUN


rule differences:
    """List variants and rearrangements, and sum the pair up."""
    input:
        ref=prepared("ref"),
        qry=prepared("qry"),
        copies=in_pair("copies.tmp"),
        chosen=in_pair("chosen.tmp"),
    output:
        reported(map(in_pair, DIFFERENCE_FILES), "Pairs"),
    log:
        pair_log("stages/differences"),
    wildcard_constraints:
        ref=STAGED,
    threads: threads_of("differences")
    resources:
        mem_mb=memory_of("differences"),
        runtime=time_of("differences"),
    params:
        script=script("differences"),
        settings=settings(*ANALYSIS),
    shell:
        RUN
