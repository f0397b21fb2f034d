import os
import subprocess
import sys

import pytest
from projects import contents

from colinea.errors import UsageError
from colinea.pair.publish import MANIFEST, publishing

OLD = {"a.paf": b"old", "old.bam": b"old", "summary.json": b"old"}
NEW = {"a.paf": b"new", "new.maf": b"new", "summary.json": b"new", "z.png": b"new"}

KILLED_AT_A_STEP = f"""
import os, pathlib, sys
from colinea.pair.publish import publishing

steps_left = int(sys.argv[2])
def count(event, _):
    global steps_left
    steps_left -= event in ("os.rename", "os.remove")
    if steps_left < 0:
        os._exit(9)

with publishing(pathlib.Path(sys.argv[1]), {list(NEW)}) as staging:
    for name, content in {NEW}.items():
        (staging / name).write_bytes(content)
    sys.addaudithook(count)
"""


def publish(folder, files):
    with publishing(folder, files) as staging:
        for name, content in files.items():
            (staging / name).write_bytes(content)


def test_a_new_result_replaces_the_old_and_nothing_else(tmp_path):
    publish(tmp_path, OLD | {"edited.bed": b"old"})
    theirs = {"notes.txt": b"mine", "edited.bed": b"mine now"}
    for name, content in theirs.items():
        (tmp_path / name).write_bytes(content)
    publish(tmp_path, NEW)
    assert contents(tmp_path, hidden=False) == NEW | theirs


def test_anothers_file_of_the_same_name_is_refused(tmp_path):
    publish(tmp_path, OLD)
    (tmp_path / "new.maf").write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(UsageError, match=r"holds new\.maf, which compare did not write"):
        publish(tmp_path, NEW)
    assert contents(tmp_path) == before


def test_a_failure_takes_away_the_folders_that_it_made(tmp_path):
    with pytest.raises(TypeError):
        publish(tmp_path / "new/deeper", {"a.paf": b"whole", "b.paf": None})
    assert list(tmp_path.iterdir()) == []


def test_one_run_at_a_time(tmp_path):
    with publishing(tmp_path, ()), pytest.raises(UsageError, match="another run is writing"):
        publish(tmp_path, NEW)


def test_a_kill_at_any_step_leaves_no_mix_and_a_rerun_mends_it(tmp_path):
    states = set()
    for step in range(99):
        folder = tmp_path / str(step)
        publish(folder, OLD)
        command = [sys.executable, "-c", KILLED_AT_A_STEP, folder, str(step)]
        status = subprocess.run(command, check=False).returncode
        found = contents(folder, hidden=False)
        states.add(tuple(sorted(found.items())))
        assert len(set(found.values())) <= 1
        assert "summary.json" not in found or found in (OLD, NEW)
        publish(folder, NEW)
        assert set(os.listdir(folder)) == {*NEW, MANIFEST}  # noqa: PTH208
        if status != 9:
            break
    assert (status, len(states)) == (0, len(OLD) + 1 + len(NEW))
