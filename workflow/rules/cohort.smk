# What is made across all pairs.


rule summary:
    """One row per pair."""
    input:
        SUMMARIES,
    output:
        reported(in_results([SUMMARY_FILE]), "Cohort"),
    log:
        in_results(["logs/summary.log"]),
    threads: threads_of("summary")
    resources:
        mem_mb=memory_of("summary"),
        runtime=time_of("summary"),
    params:
        script=script("summary"),
        # A run must start when the last annotation is dropped, so that its genes are taken out.
        settings=settings(pairs=PLAN.pairs, **({"annotated": ANNOTATED} if ANNOTATED else {})),
    shell:
        RUN


rule cohort:
    """The merged VCF, the core alignment, matrices, tree, figures and the cohort's page."""
    input:
        SUMMARIES,
        **({"mask": PLAN.cohort.mask} if PLAN.cohort.mask else {}),
    output:
        reported(in_results(COHORT_FILES), "Cohort"),
    log:
        in_results(["logs/cohort.log"]),
    threads: threads_of("cohort")
    resources:
        mem_mb=memory_of("cohort"),
        runtime=time_of("cohort"),
    params:
        script=script("cohort"),
        settings=settings(
            "plot",
            cohort=asdict(PLAN.cohort),
            genomes=list(PLAN.genomes),
            pairs=PLAN.pairs,
            pair_figures=PLAN.pair_figures,
            samples=PLAN.samples,
        ),
    shell:
        RUN
