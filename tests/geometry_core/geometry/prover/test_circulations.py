"""Circulations are cut into cycles that one line of adding directed angles can state."""

from geometry_core.geometry.prover.circulations import add_cycle, decompose


def test_triangles_that_share_an_edge_merge_into_one_cycle():
    circulation = {}
    add_cycle(circulation, [1, 2, 3], 1)
    add_cycle(circulation, [1, 3, 4], 1)
    assert decompose(circulation, max_length=5) == [[1, 2, 3, 4]]


def test_a_long_cycle_is_cut_along_a_chord():
    circulation = {}
    add_cycle(circulation, [1, 2, 3, 4], 2)
    assert decompose(circulation, max_length=3) == [[1, 2, 3], [1, 3, 4]]
