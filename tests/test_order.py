import json
from dataclasses import replace
from pathlib import Path

import anndata
import numpy as np
import pytest

import udyn
from udyn import Finding, Verdict
from udyn.ground.findings import KINDS

SAMPLES = Path(__file__).parent / "samples"
CLOCK = Finding("unknown_clock", "No clock.")


@pytest.mark.parametrize("kind", sorted(set(KINDS) - {"unknown_clock", "no_origin", "wrong_peaks"}))
def test_every_other_doubt_about_the_times_is_one_about_the_order(kind):
    alone, both = Verdict.of([Finding(kind, "Text.")]), Verdict.of([CLOCK, Finding(kind, "Text.")])
    assert alone.order_ok == both.order_ok == alone.times_ok and not both.times_ok
    assert ("The order can be trusted" in str(both)) == both.order_ok and "order" not in str(alone)


def test_bare_sentences_have_one_answer():
    assert Verdict(True).order_ok and not Verdict(False).order_ok and not Verdict(False, (CLOCK.text,)).order_ok


def test_the_order_is_trusted_on_the_same_conditions_as_the_times():
    verdict = Verdict.of([Finding("unknown_clock", "No clock.", ["times"]), Finding("direction", "Assumed.")])
    assert str(verdict).startswith("Verdict: The order and the equations can be trusted, if time runs the way")


def test_the_order_is_saved_for_readers_and_worked_out_again(tmp_path):
    replace(udyn.load(SAMPLES / "fit-v1.json"), verdict=Verdict.of([CLOCK])).save(tmp_path / "fit.json")
    document = json.loads((tmp_path / "fit.json").read_text())
    assert (document["version"], document["verdict"].pop("order_ok"), document["verdict"]["times_ok"]) == (
        2,
        True,
        False,
    )
    (tmp_path / "older.json").write_text(json.dumps(document))
    assert udyn.load(tmp_path / "fit.json").verdict.order_ok and udyn.load(tmp_path / "older.json").verdict.order_ok


def test_cells_with_an_unknown_law_keep_their_order():
    rng = np.random.default_rng(0)
    t = rng.uniform(size=400)
    cells = anndata.AnnData(np.c_[t, np.sin(11 * t)] + rng.normal(0, 0.01, (400, 2)))
    with pytest.warns(UserWarning, match="The order can be trusted"):
        udyn.tl.reconstruct(cells, times=udyn.laws.unknown(0, 1), root=t < 0.005, library="poly(1)")
    assert cells.uns["udyn"]["order_ok"] and not cells.uns["udyn"]["times_ok"]
