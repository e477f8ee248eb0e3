import importlib
import json
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import udyn
from udyn._released import MOVED
from udyn.systems import SYSTEMS, System, snapshot

SAMPLES = Path(__file__).parent / "samples"
ENGINE = json.loads((SAMPLES / "engine-names.json").read_text())  # the public names of each module, at 0e3fbed


@pytest.mark.parametrize("name", sorted(set(MOVED) - {"benchmarks"}))
def test_a_module_that_moved_still_offers_its_names(name):
    module, names = importlib.import_module(f"udyn.{name}"), {}
    exec(f"from udyn.{name} import *", names)
    assert getattr(udyn, name) is module and module.__all__ and set(module.__all__) <= set(names)


@pytest.mark.parametrize("path", ENGINE)
def test_a_module_of_the_released_engine_has_all_its_names_and_so_do_pickles(path):
    module, (package, _, last) = importlib.import_module(path), path.rpartition(".")
    assert getattr(sys.modules[package], last) is module is sys.modules[module.__spec__.name]
    for name in ENGINE[path].split():
        assert pickle.loads(f"c{path}\n{name}\n.".encode()) is getattr(module, name)  # how a pickle names a class


@pytest.mark.parametrize(
    "script",
    [
        "import udyn.density.beads; udyn.density.beads.between_knots",
        "from udyn.density import mixture, effort; mixture.tube, effort.spend",
        "import udyn.searching.tours as tours; tours.tour",
        "import udyn; udyn.trust.checks",
        "from udyn import _retired; _retired.along_grain",
    ],
)
def test_each_form_of_import_works_in_a_fresh_interpreter(script):
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("path", ["udyn.density.nothing", "udyn.trust.windows", "udyn.density.beads.beads"])
def test_a_module_that_never_was_is_not_found(path):
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module(path)
    assert not hasattr(udyn.density, "nothing")


def test_a_released_pickle_opens_as_its_saved_file_does():
    fit, saved = pickle.loads((SAMPLES / "fit-v1.pickle").read_bytes()), udyn.load(SAMPLES / "fit-v1.json")
    assert str(fit) == str(saved) and fit.verdict.times_ok
    assert_allclose(fit.time_intervals(), saved.time_intervals())
    assert len(fit.pick(3).coefficients) == 3


@pytest.mark.parametrize("ok", [True, False])
def test_version_1_findings_are_legacy_and_stay_so_when_saved_again(tmp_path, ok):
    document = json.loads((SAMPLES / "fit-v1.json").read_text()) | {"verdict": {"ok": ok, "notes": ["One.", "Two."]}}
    (tmp_path / "old.json").write_text(json.dumps(document))
    udyn.load(tmp_path / "old.json").save(tmp_path / "new.json")
    for verdict in (udyn.load(tmp_path / name).verdict for name in ("old.json", "new.json")):
        assert (verdict.ok, verdict.times_ok, verdict.equations_ok, verdict.notes) == (ok, ok, ok, ("One.", "Two."))
        assert [finding.kind for finding in verdict.findings] == ["legacy"] * 2


def test_released_calls_still_give_sentences(spiral):
    from udyn.problem import observe
    from udyn.tidying import tidy
    from udyn.verdict import Verdict

    notes = tidy(observe([*spiral.points, [1e9, 0]], times=(0, 10)))[1]
    assert "very far" in " ".join(notes) and json.loads(json.dumps(notes)) == notes
    assert Verdict(True) and not Verdict(False, ("No.",)) and not Verdict(ok=False).times_ok


def test_the_retired_helpers_keep_their_meaning():
    from udyn.findings import doubts, misses
    from udyn.grain import along_grain
    from udyn.likelihood import Estimate, refine, take_sample
    from udyn.problem import observe
    from udyn.search import Outcome
    from udyn.starts import all_starts

    data = observe(snapshot(SYSTEMS["linear2d"], 2000, noise=0.02).points, times=(0, 10), x0=[2, 0])
    sample = take_sample(data, udyn.Library(["x1", "x2"]).bind(data.names))
    right = refine(Estimate(sample, np.array([[-0.1, 2], [-2, -0.1]]), np.array([[2.0, 0]]), np.full(2, 0.1)))
    assert not misses(right) and "No sparse" in next(doubts(Outcome(right.hastened(0.5), [], 0, False)))
    assert_allclose(next(all_starts(data, sample.basis, np.full(2, 0.03), np.random.default_rng(0))).origins, [[2, 0]])
    seen = snapshot(System(("x2", "-x1 - 0.01*x2"), (1, 0), 75), 20_000)
    assert np.abs(seen.times[along_grain(seen.points, np.array([1.0, 0]))] - np.linspace(0, 75, 20_000)).mean() < 0.5


@pytest.mark.parametrize("name", ["model", "cells"])
def test_a_fit_of_format_2_opens_whole(name):
    "`model` has every feature of the format; `cells` is a free cycle, made from an AnnData."
    fit, expected = udyn.load(SAMPLES / f"fit-v2-{name}.json"), pd.read_csv(SAMPLES / f"fit-v2-{name}.csv")
    assert_allclose(np.c_[fit.times, fit.time_intervals(), fit.fates[:, 0]], expected, atol=1e-4)
    assert list(fit.parameters.index) == (["K", "V", "d"] if name == "model" else []) and fit.plot()
