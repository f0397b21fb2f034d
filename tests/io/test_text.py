import gzip

import pytest

from colinea.errors import InputError
from colinea.io import text
from colinea.io.source import CHUNK
from colinea.io.text import open_text, read_text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("compress", [bytes, gzip.compress])
def test_characters_and_line_ends_may_straddle_chunks(tmp_path, encoding, compress):
    lines = "é😀x\r\n" * (CHUNK // 2)
    (tmp_path / "t").write_bytes(compress(f"{lines}a\rb".encode(encoding)))
    with open_text(tmp_path / "t") as file:
        assert list(file) == ["é😀x\n"] * (CHUNK // 2) + ["a\n", "b"]


def test_a_file_too_large_for_a_table_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "MAX_TEXT_BYTES", 1 << 20)
    (tmp_path / "t").write_bytes(b"A" * (2 << 20))
    with pytest.raises(InputError, match="t: over 1 MiB"):
        read_text(tmp_path / "t")
