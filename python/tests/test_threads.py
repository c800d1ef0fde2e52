"""Snapshots, threads, forks and Ctrl-C."""

import contextlib
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import zipseg
from zipseg import Tree

on_unix = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")


def test_a_transaction_commits_whole_or_not_at_all():
    tree = Tree()
    writer, reader = zipseg.shared(tree)
    before = reader.snapshot()
    with writer.begin() as tx:
        handle = tx.add(9, 17, "render")
        assert (len(tx), len(reader.snapshot())) == (1, 0)
        with pytest.raises(RuntimeError, match="open"):
            writer.begin()
    with pytest.raises(ZeroDivisionError), writer.begin() as tx:
        tx.remove(handle)
        tx.add(0, 1 // 0)
    with pytest.raises(RuntimeError, match="ended"):
        tx.add(0, 1)
    writer.begin().add(0, 1)
    writer.begin().commit()
    after = reader.snapshot()
    assert (len(tree), len(before), before.version) == (0, 0, 0)
    assert (after.version, [entry.value for entry in after]) == (2, ["render"])
    assert not hasattr(after, "add")


def test_waiting_ends_with_a_version_a_timeout_or_the_writer():
    writer, reader = zipseg.shared(Tree())
    assert reader.wait_for(1, 0.12) is None
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(reader.wait_for, 1)
        writer.begin().commit()
        assert waiting.result().version == 1
        waiting = pool.submit(reader.wait_for, 2, float("inf"))
        del writer
        assert waiting.result() is None
    with pytest.raises(ValueError):
        reader.wait_for(2, -1)


def test_a_batch_sees_one_state_of_a_tree_that_threads_edit():
    tree, points = Tree(), np.arange(5000)

    def work(_):
        for step in range(100):
            handle = tree.add(0, 5000, object())
            counts = tree.count_at(points)
            assert 1 <= counts.min() == counts.max()
            if step % 2:
                tree.remove(handle)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert len(tree) == 200


def batch():
    points = np.arange(50_000)
    assert Tree.from_arrays(points, points + 1).count_at(points).sum() == len(points)


@on_unix
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_child_runs_batches_after_its_parent_has():
    batch()
    child = multiprocessing.get_context("fork").Process(target=batch, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0


@on_unix
def test_ctrl_c_ends_a_wait():
    _writer, reader = zipseg.shared(Tree())
    # A shell has its background jobs ignore the signal, and Python then sets no handler.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
        reader.wait_for(1)
    signal.signal(signal.SIGINT, before)


@on_unix
def test_ctrl_c_ends_the_wait_for_a_turn_and_takes_none():
    writer, reader = zipseg.shared(Tree())
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with ThreadPoolExecutor(1) as other:
        tx = other.submit(writer.begin).result()
        with pytest.raises(KeyboardInterrupt):
            threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
            writer.begin()
    signal.signal(signal.SIGINT, before)
    tx.commit()
    writer.begin().commit()
    assert reader.snapshot().version == 2


def test_threads_that_find_a_slot_and_book_it_take_turns():
    writer, reader = zipseg.shared(Tree())

    def book(turn):
        with contextlib.suppress(LookupError), writer.begin() as tx:
            start = tx.first_slot(0, None, 2, 1, 1)
            time.sleep(0)
            tx.add(start, start + 2)
            if turn % 4 == 0:
                raise LookupError

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(book, range(400)))
    assert [entry.start for entry in reader.snapshot()] == list(range(0, 600, 2))


@on_unix
def test_ctrl_c_ends_a_batch_between_its_slices():
    # Only the last row overflows, so a batch that ran to its end would raise another error.
    tree = Tree.from_arrays([0, 0], [1, 1], weights=[2**62, 2**62])
    ends = np.full(10_000_000, 9)
    starts = np.append(ends[1:] - 1, 0)

    class Ends:
        def __array__(self, dtype=None, copy=None):
            signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
            return ends

    def interrupt(_, frame):
        # Signals that come while the columns are read are let pass.
        if frame.f_code.co_name.startswith("test_"):
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        tree.sum_overlapping(starts, Ends())
    signal.signal(signal.SIGALRM, before)
    assert caught.value.__context__ is None
