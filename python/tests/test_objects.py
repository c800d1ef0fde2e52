"""Python objects in a tree: when they are freed, and what they may do then."""

import copy
import gc
import importlib.metadata
import inspect
import pickle
import weakref
from datetime import datetime, timezone
from pathlib import Path

import pytest
import zipseg
from zipseg import Tree


class Thing:
    def __init__(self, on_delete=None):
        self.on_delete = on_delete

    def __del__(self):
        if self.on_delete:
            self.on_delete()


def added(tree):
    thing = Thing()
    return tree.add(0, 5, thing), weakref.ref(thing)


def test_a_value_lives_as_long_as_a_tree_has_it():
    tree = Tree()
    handle, thing = added(tree)
    other = tree.copy()
    tree.remove(handle)
    assert other.at(0)[0].value is thing() is not None
    del other
    assert thing() is None


def test_a_cycle_is_collected_only_once_no_copy_needs_it():
    tree = Tree()
    _, thing = added(tree)
    thing().cycle = [tree, tree.copy(), iter(tree), tree.at(0), zipseg.shared(tree)]
    kept = tree.copy()
    del tree
    gc.collect()
    assert len(kept.at(0)[0].value.cycle[0]) == 1
    del kept
    gc.collect()
    assert thing() is None


def test_a_tree_does_not_keep_what_its_copy_adds():
    tree = Tree()
    added(tree)
    other = tree.copy()
    _, thing = added(other)
    thing().cycle = other
    del other
    gc.collect()
    assert thing() is None


def test_a_reader_keeps_values_when_the_writer_is_collected():
    writer, reader = zipseg.shared(Tree())
    with writer.begin() as tx:
        tx.copy()
        added(tx)[1]().cycle = [writer, tx]
    del writer, tx
    gc.collect()
    assert len(reader.snapshot().at(0)[0].value.cycle) == 2


def test_a_value_may_touch_the_tree_as_it_goes():
    tree = Tree()
    tree.remove(tree.add(0, 5, Thing(lambda: tree.add(7, 8, len(tree)))))
    with pytest.raises(ValueError):
        tree.add(5, 5, Thing(lambda: tree.add(8, 9, len(tree))))
    assert [(entry.start, entry.value) for entry in tree] == [(7, 0), (8, 1)]


def test_deeply_nested_trees_are_freed():
    tree = Tree()
    _, thing = added(tree)
    for _ in range(30_000):
        inner, tree = tree, Tree()
        tree.add(0, 1, inner)
    del tree, inner
    assert thing() is None


def test_a_long_chain_of_entries_is_freed():
    tree = Tree()
    handle, thing = added(tree)
    for _ in range(100_000):
        entry = tree.get(handle)
        tree.remove(handle)
        handle = tree.add(0, 1, entry)
    del tree, entry
    assert thing() is None


def test_an_entry_is_in_the_trees_that_have_its_handle():
    tree = Tree.from_arrays([0], [5])
    (entry,), other = tree, tree.copy()
    tree.clear()
    assert (entry in other, entry in tree, tree.get(entry.handle)) == (True, False, None)


def test_entries_and_segments_pickle():
    tree = saved_tree()
    entries, peak = pickle.loads(pickle.dumps((list(tree), tree.peak())))
    assert (repr(entries), peak) == (repr(list(tree)), tree.peak())
    assert [(entry.handle, entry in tree) for entry in entries] == [(None, False)] * 3
    assert set(copy.deepcopy(entries)) == set(entries) != set(tree)
    assert list(map(copy.copy, tree)) == list(tree)


def test_a_search_may_call_back_into_its_tree():
    tree = Tree.from_arrays([0, 12], [5, 20])
    assert tree.first_slot_where(0, None, 5, 1, 1, lambda at: tree.clear() or -(-at // 10) * 10) == 20
    assert tree.first_slot_where(0, None, 5, 1, 1, lambda at: at - 1) is None
    with pytest.raises(ZeroDivisionError):
        tree.first_slot_where(0, None, 5, 1, 1, lambda at: 1 // at)


def test_the_version_is_that_of_the_package():
    assert zipseg.__version__ == importlib.metadata.version("zipseg")


def test_an_iteration_sees_the_tree_as_it_was():
    tree, seen = Tree.from_arrays(range(500), range(1, 501)), []
    for entry in tree:
        seen.append(tree.remove(entry.handle))
        tree.add(1000, 1001)
    assert seen == list(range(500))
    assert tree.count_at(1000) == len(tree) == 500


def saved_tree():
    tree = Tree("datetime", "float", "right")
    tree.add(datetime(2024, 3, 1, tzinfo=timezone.utc), None, "text", 0.5)
    tree.add(None, datetime(2024, 3, 2, tzinfo=timezone.utc), 7)
    tree.add(None, None)
    return tree


def test_format_1_still_loads():
    tree = pickle.loads((Path(__file__).parent / "saved/format-1/zoned.pickle").read_bytes())
    assert (repr(tree), repr(list(tree))) == (repr(saved_tree()), repr(list(saved_tree())))


def test_a_tree_that_holds_itself_is_copied_whole():
    tree = Tree()
    tree.add(0, 1, [tree])
    for other in (pickle.loads(pickle.dumps(tree)), copy.deepcopy(tree)):
        assert other.at(0)[0].value[0] is other is not tree


def test_a_damaged_pickle_is_refused():
    make, arguments, (number, zoned, checksum, records, objects) = saved_tree().__reduce__()
    states = [
        None,
        (),
        (number, "x"),
        (number, not zoned, checksum, records, objects),
        (number, zoned, checksum, records, []),
    ]
    for place in range(len(records)):
        flipped = records[:place] + bytes([records[place] ^ 4]) + records[place + 1 :]
        states += [(number, zoned, checksum, damaged, objects) for damaged in (flipped, records[:place])]
    tree = make(*arguments)
    for state in states:
        with pytest.raises(ValueError, match="damaged"):
            tree.__setstate__(state)
    with pytest.raises(ValueError, match="format 2"):
        tree.__setstate__((2,))
    assert len(tree) == 0


def test_every_public_name_has_a_docstring():
    public = [getattr(module, name) for module in (zipseg, zipseg.dask) for name in module.__all__]
    members = [
        member for it in public if inspect.isclass(it) for name, member in vars(it).items() if name[0] != "_"
    ]
    assert [it for it in public + members if not it.__doc__] == []
