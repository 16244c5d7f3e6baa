"""Censuses, time limits, Ctrl-C, threads, forks and the window."""

import _thread
import itertools
import multiprocessing
import os
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

import networkx as nx
import pytest

import toroidal
from conftest import skip

# No search settles its genus.
ENDLESS = nx.random_regular_graph(5, 300, seed=1)


def test_a_census_is_lazy_and_in_order():
    graphs = (nx.complete_graph(4 + number % 5) for number in itertools.count())
    verdicts = [result.verdict for result in itertools.islice(toroidal.census(graphs), 100)]
    assert verdicts == ["planar", "toroidal", "toroidal", "toroidal", "not-toroidal"] * 20


def test_a_census_takes_a_file_its_shards_or_its_lines():
    Path("all.g6").write_text("C~\nD~{\nG~~~~{\n")
    with Path("all.g6").open() as lines:
        for source in ("all.g6", lines):
            assert [own.genus for own in toroidal.census(source, toroidal.genus)] == [0, 1, 2]
    assert [own.verdict for own in toroidal.census("all.g6", shard=(1, 2))] == ["toroidal"]


@pytest.mark.parametrize("bad", ["heawod", 7])
def test_a_census_answers_up_to_a_bad_graph_and_names_it(bad):
    answered = []
    with pytest.raises(ValueError, match="graph 3: "):
        for result in toroidal.census(["K4", "K5", bad, "K6"]):
            answered.append(result.verdict)
    assert answered == ["planar", "toroidal"]


def test_a_time_limit_gives_bounds_and_progress_is_told(capsys):
    told = []
    result = toroidal.genus(ENDLESS, time_limit=1, progress=told.append)
    assert result.genus is None and result.lower < result.upper
    assert told and all(own.bounds[0] <= result.lower for own in told if own.bounds)
    toroidal.genus(ENDLESS, time_limit=1.5, progress=True)
    assert "toroidal: " in capsys.readouterr().err


def test_other_threads_work_during_a_call_and_ctrl_c_ends_it():
    started, verdicts = threading.Event(), []

    def meanwhile():
        started.wait()
        verdicts.append(toroidal.embed("K7").verdict)
        _thread.interrupt_main()

    threading.Thread(target=meanwhile).start()
    with pytest.raises(KeyboardInterrupt):
        toroidal.genus(ENDLESS, progress=lambda _: started.set())
    assert verdicts == ["toroidal"] and toroidal.genus("K8").genus == 2
    # The search has ended too, and not only the wait for it.
    assert any(is_idle() for _ in range(300))


def is_idle():
    before = time.process_time()
    time.sleep(0.2)
    return time.process_time() - before < 0.01


def test_an_exception_in_the_listener_ends_the_call():
    with pytest.raises(ZeroDivisionError):
        toroidal.genus(ENDLESS, progress=lambda _: 1 / 0)


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_has_workers_of_its_own():
    toroidal.draw("K7")
    with multiprocessing.get_context("fork").Pool(2) as pool:
        drawings = pool.map_async(toroidal.draw, ["K5", "K8"]).get(120)
    assert [own.crossing_free for own in drawings] == [True, False]


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the address space")
def test_lack_of_memory_is_an_exception():
    program = """
import resource, toroidal
toroidal.embed("K5", threads=2)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**29, used + 2**29))
try:
    toroidal.draw("grid:8000,8000", max_size=2**28, threads=2)
except MemoryError:
    print("survived")
"""
    ended = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=120, check=False
    )
    assert (ended.returncode, ended.stdout) == (0, "survived\n"), ended.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="it takes the display away")
def test_view_says_why_there_is_no_window(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"):
        monkeypatch.delenv(name, raising=False)
    with pytest.raises(RuntimeError, match="no window could be opened"):
        toroidal.view(nx.petersen_graph())
    with pytest.raises(ValueError, match="did you mean heawood"):
        toroidal.view("heawod")


@pytest.fixture
def display(monkeypatch, tmp_path):
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        skip("Xvfb with xdotool")
    words = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        monkeypatch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
        monkeypatch.setenv("XDG_DATA_HOME", os.fspath(tmp_path))
        monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
        yield
        server.terminate()


def test_the_window_opens_more_than_once(display):
    def close(title):
        words = ["xdotool", "search", "--sync", "--onlyvisible", "--name", title]
        subprocess.run([*words, "windowfocus", "--sync"], timeout=120, check=True)
        subprocess.run(["xdotool", "key", "ctrl+q"], check=True)

    for graph, title in [
        (nx.heawood_graph(), "toroidal, certified"),
        (toroidal.draw("K8"), "not-toroidal"),
    ]:
        window = threading.Thread(target=toroidal.view, args=[graph], daemon=True)
        window.start()
        close(title)
        window.join(120)
        assert not window.is_alive()
