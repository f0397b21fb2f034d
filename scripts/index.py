"""The index of a VCF."""

from pathlib import Path

import pysam

from colinea.errors import InputError
from colinea.io.atomic import atomic_path
from colinea.workflow.job import Job, run_job


def main(job: Job, vcf: Path) -> None:
    # htslib would take a relative path such as `data:1/x` for a URL.
    index = job.outputs[0].absolute()
    with atomic_path(index) as partial:
        try:
            pysam.tabix_index(
                str(vcf.absolute()),
                force=True,
                preset="vcf",
                index=str(partial),
                csi=index.suffix == ".csi",
            )
        except OSError as error:
            raise InputError(
                f"{vcf}: cannot be indexed as {index.suffix}; check that the disk has room, "
                "or delete the file and run again"
            ) from error


run_job(main)
