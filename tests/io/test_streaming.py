import pytest

from colinea.io.streaming import stream_threads


@pytest.mark.parametrize("threads", [1, 2, 5])
@pytest.mark.parametrize("count", [0, 1, 500])
def test_results_are_written_in_order_and_few_wait(threads, count):
    written, waiting = [], [0]

    def make(task):
        waiting.append(task - len(written))
        return -task

    stream_threads(make, range(count), written.append, threads)
    assert written == [-task for task in range(count)]
    assert max(waiting) < 12 * threads


def test_a_failure_to_write_stops_the_work():
    made = []

    def fail(_):
        raise OSError("full")

    with pytest.raises(OSError, match="full"):
        stream_threads(made.append, range(500), fail, 2)
    assert len(made) < 50
