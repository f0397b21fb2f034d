"""Writers of the binary files that genomes come in."""

import io
import re
import struct
import zipfile


def two_bit(records, order="<", version=0, *, stored_backwards=False):
    """A 2bit file of letters by name."""
    offset = order + "IQ"[version]
    at = 16 + sum(1 + len(name.encode()) + struct.calcsize(offset) for name in records)
    offsets, body = {}, b""
    for name in list(records)[:: -1 if stored_backwards else 1]:
        offsets[name] = at + len(body)
        body += _record(records[name], order)
    index = b"".join(
        bytes([len(name.encode())]) + name.encode() + struct.pack(offset, offsets[name])
        for name in records
    )
    return struct.pack(order + "4I", 0x1A412743, version, len(records), 0) + index + body


def _record(text, order):
    words = [len(text)]
    for pattern in "[Nn]+", "[a-z]+":
        runs = [run.span() for run in re.finditer(pattern, text)]
        words += [len(runs), *(start for start, _ in runs), *(end - start for start, end in runs)]
    digits = text.upper().translate(str.maketrans("TCAGN", "01230")) + "0" * (-len(text) % 4)
    packed = int(digits or "0", 4).to_bytes(len(digits) // 4)
    return struct.pack(f"{order}{len(words) + 1}I", *words, 0) + packed


def zipped(files, method=zipfile.ZIP_DEFLATED):
    """A ZIP archive of contents by name."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return data.getvalue()


def download(genomes):
    """The files of an NCBI Datasets download, from FASTA text by accession."""
    files = {"README.md": "# Datasets\n", "ncbi_dataset/data/dataset_catalog.json": "{}"}
    for accession, fasta in genomes.items():
        own = {
            "cds_from_genomic.fna": ">cds\nATGTAA\n",
            f"{accession}_ASM1v1_genomic.fna": fasta,
            "genomic.gff": "##gff-version 3\n",
            "protein.faa": ">p\nMKL\n",
            "rna.fna": ">rna\nATG\n",
        }
        files |= {f"ncbi_dataset/data/{accession}/{name}": text for name, text in own.items()}
    return files
