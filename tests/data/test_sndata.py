import numpy as np
import pytest

import fatiguelab as fl
from tests.shared_files import validation_data


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (([300, 0], [1e5, 1e6]), "stress of specimen 2 is zero"),
        (([300, 280], [-5, 1e6]), r"cycles of specimen 1 is negative \(-5\)"),
        (([300, None], [1e5, 1e6]), "stress of specimen 2 is missing"),
        (([300, 280], [1e5, np.nan]), "cycles of specimen 2 is missing"),
        (([300, 280], [1e5, np.inf]), "specimen 2 is infinite"),
        (([300, "high"], [1e5, 1e6]), "specimen 2 is 'high'"),
        (([300, 280], [1e5, 1e6], [0, 2]), "flag of specimen 2 is 2"),
        (([300, 280], [1e5, 1e6], [0, None]), "flag of specimen 2 is missing"),
        (([300, 280], [1e5]), "2 stresses, 1 lives"),
        (([], []), "no specimens"),
        (([300], [1e5], [0], "MPa", "peak"), "amplitude, range or maximum"),
    ],
)
def test_bad_input_names_its_cause(columns, cause):
    with pytest.raises(fl.DataError, match=cause):
        fl.SNData(*columns)


def test_data_is_a_frozen_copy():
    stress = np.array([300.0, 280.0])
    data = fl.SNData(stress, [1e5, 1e7], [False, True], "MPa", "range", simulated=True)
    stress[0] = 1
    assert data.stress[0] == 300
    with pytest.raises(ValueError, match="read-only"):
        data.cycles[0] = 1
    kept = data.select([1])
    assert (kept.n_runouts, kept.stress_label, kept.label) == (
        1,
        "Stress range (MPa)",
        "simulated data",
    )


@pytest.mark.parametrize(("name", "counts"), [("laminate", (125, 10)), ("woehler452", (452, 92))])
def test_shipped_sets_hold_their_published_counts(name, counts):
    data = fl.datasets.load(name)
    assert (len(data), data.n_runouts) == counts


@pytest.mark.parametrize("name", fl.datasets.names())
def test_shipped_sets_equal_the_reference_files(name):
    shipped, reference = fl.datasets.load(name).to_frame(), validation_data(name).to_frame()
    assert shipped.to_numpy(float) == pytest.approx(reference.to_numpy(float))


def test_an_unknown_set_lists_the_known():
    with pytest.raises(fl.DataError, match="laminate, woehler452"):
        fl.datasets.load("steel")
