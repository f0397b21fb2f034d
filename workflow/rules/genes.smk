# The genes of the references that have an annotation. They follow from a pair's finished files,
# so another annotation aligns nothing again.


def annotation_settings(wildcards):
    path = PLAN.annotations[wildcards.ref]
    own = wildcards.ref in PLAN.own_annotations
    return settings(annotation=str(path), own=own, state=PLAN.states[str(path)])


if ANNOTATED:

    rule genes:
        """Judge and lift the genes, and add them to the VCF and to the table of events."""
        input:
            again_if_stale("genes"),
            in_pair(SUMMARY),
            lambda wildcards: str(file_on_disk(PLAN.annotations[wildcards.ref])),
            ref=prepared("ref"),
            qry=prepared("qry"),
        output:
            reported(map(in_pair, GENE_FILES), "Pairs"),
        log:
            pair_log("genes"),
        wildcard_constraints:
            ref="|".join(map(re.escape, ANNOTATED)),
        threads: threads_of("genes")
        resources:
            mem_mb=memory_of("genes"),
            runtime=time_of("genes"),
        params:
            script=script("genes", stamps=["genes"]),
            settings=annotation_settings,
        shell:
            RUN

    GENE_PAIRS = [pair for pair in PLAN.pairs if pair[0] == ANNOTATED[0]]

    rule gene_table:
        """The status of each gene of the first annotated reference in each of its queries."""
        input:
            [str(PLAN.pair_folder(*pair) / GENES) for pair in PLAN.alone if pair[0] == ANNOTATED[0]],
            [path for path in SUMMARIES[-1:] if path == ALL_BATCHES],
        output:
            reported(in_results([GENES]), "Cohort"),
        log:
            in_results(["logs/gene_table.log"]),
        threads: threads_of("gene_table")
        resources:
            mem_mb=memory_of("gene_table"),
            runtime=time_of("gene_table"),
        params:
            script=script("gene_table"),
            settings=settings(
                folders={qry: str(PLAN.pair_folder(ref, qry)) for ref, qry in GENE_PAIRS}
            ),
        shell:
            RUN
