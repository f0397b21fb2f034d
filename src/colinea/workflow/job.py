"""The frame of each rule's script: its arguments, its log and its errors.

    SCRIPT INPUT=PATH... -- OUTPUT... THREADS LOG <<< PARAMS

Rules start scripts through `shell:`. With `script:`, each job would first import Snakemake, which
takes as long as a bacterial stage.
"""

import gc
import glob
import json
import resource
import sys
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from colinea.errors import ColineaError
from colinea.pair.settings import SECTIONS, PairSettings


class Params(dict[str, Any]):
    """A rule's settings: a dictionary to the report's captions, and JSON in a command."""

    def __str__(self) -> str:
        return json.dumps(self)


@dataclass(frozen=True)
class Job:
    """What a rule hands its script, besides the named inputs."""

    outputs: list[Path]
    threads: int
    params: Params

    @property
    def folder(self) -> Path:
        """The folder of the outputs."""
        return self.outputs[0].parent

    @property
    def names(self) -> tuple[str, str]:
        """A pair's reference and query."""
        return self.folder.parent.name, self.folder.name

    @property
    def settings(self) -> PairSettings:
        """The sections that the rule gives, and defaults for those that it has no use for."""
        given = SECTIONS.keys() & self.params.keys()
        return PairSettings(**{name: SECTIONS[name](**self.params[name]) for name in given})


def run_job(main: Callable[..., None]) -> NoReturn:
    """Call `main` with the job and its named inputs, and exit as the command would."""
    split = sys.argv.index("--")
    inputs = {name: Path(path) for name, path in (a.split("=", 1) for a in sys.argv[1:split])}
    *outputs, threads, log = sys.argv[split + 1 :]
    params = Params(json.load(sys.stdin))
    job = Job([Path(path) for path in outputs], int(threads), params)

    lines: list[str] = []

    def tell(message: str) -> None:
        lines.append(message)
        print(f"colinea: {message}", file=sys.stderr)

    warnings.showwarning = lambda message, *_: tell(f"warning: {message}")
    _write_log(log, ["started"])
    # A job's late imports make many objects, and next to no garbage.
    gc.set_threshold(100_000)
    status = _attempt(lambda: main(job, **inputs), job, tell)
    _write_log(log, [*lines, f"{'failed' if status else 'done'}: {_usage()}"])
    # Spares the interpreter a search for garbage on its way out.
    gc.freeze()
    sys.exit(status)


def _attempt(work: Callable[[], None], job: Job, tell: Callable[[str], None]) -> int:
    try:
        _remove_partials(job.outputs)
        work()
    except ColineaError as error:
        tell(f"error: {error}")
        return error.exit_status
    except OSError as error:
        tell(f"error: {error.filename or job.folder}: {error.strerror or error}")
    except MemoryError:
        tell(f"error: {job.folder}: out of memory; allow the job more")
    except KeyboardInterrupt:
        return 130
    except Exception:
        tell(traceback.format_exc())
    else:
        return 0
    return 1


def _remove_partials(outputs: list[Path]) -> None:
    """Remove what a killed attempt left of the outputs."""
    for output in outputs:
        for partial in output.parent.glob(f".{glob.escape(output.name)}*.partial*"):
            partial.unlink(missing_ok=True)


def _write_log(log: str, lines: list[str]) -> None:
    # On a full disk the cause has already gone to stderr.
    with suppress(OSError):
        Path(log).write_text("".join(f"{line}\n" for line in lines), "utf-8", "backslashreplace")


def _usage() -> str:
    usage = resource.getrusage(resource.RUSAGE_SELF)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    # Linux counts the memory of the process that started this one into ru_maxrss.
    with suppress(OSError, IndexError):
        peak = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
    return f"{usage.ru_utime + usage.ru_stime:.2f} s of CPU, peak {peak / 1e6:.0f} MB"
