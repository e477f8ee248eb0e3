"Cells as analysts have them: many noisy components, days, named ends and several roots."

import json
import pickle

import anndata
import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

import udyn
from udyn.bench.cells import simulated_cells
from udyn.cli import main
from udyn.io import saving

pytestmark = pytest.mark.filterwarnings("ignore:Verdict")
NAMES = ["muscle", "nerve", "skin"]


def kinds(fit):
    return {finding.kind for finding in fit.verdict.findings}


def fitted(x, obs=None, **told):
    cells = anndata.AnnData(obs=pd.DataFrame(obs, index=range(len(x))).rename(index=str), obsm={"X_pca": x})
    udyn.tl.reconstruct(cells, progress=False, **told)
    return cells, udyn.tl.load(cells)


@pytest.fixture(scope="module")
def course():
    drawn = simulated_cells(7, 600, paths=2)
    return drawn, drawn.components()


@pytest.fixture(scope="module")
def named():
    drawn = simulated_cells(1, 600, paths=3)
    told = (drawn.fates >= 0) & (np.arange(600) % 2 == 0)
    obs = {"kind": np.where(drawn.root, "stem", np.where(told, np.array(NAMES)[drawn.fates], "other"))}
    return drawn, *fitted(drawn.components(), obs, root="stem", ends=NAMES[::-1], groupby="kind")


def test_neither_the_seed_nor_the_order_of_the_cells_changes_the_tree(course):
    drawn, x = course
    rows = np.random.default_rng(0).permutation(600)
    (_, one), (_, other) = fitted(x, root=drawn.root), fitted(x[rows], root=drawn.root[rows], random_state=5)
    assert one.fates.shape == other.fates.shape == (600, 2) and len(one.variables) == 20
    assert spearmanr(one.times[rows], other.times)[0] > 0.99
    assert spearmanr(one.times, drawn.ages)[0] > abs(spearmanr(x[:, 0], drawn.ages)[0])


@pytest.mark.parametrize("count", [7, 12, 20])
def test_n_pcs_is_the_number_of_variables(course, count):
    drawn, x = course
    _, fit = fitted(x, root=drawn.root, n_pcs=count)
    assert len(fit.variables) == count and "reduced" not in kinds(fit)


@pytest.mark.parametrize("seed", range(4))
def test_cells_in_which_nothing_moves_are_doubted(seed):
    drawn = simulated_cells(100 + seed, 300, paths=0)
    assert not fitted(drawn.components(), root=drawn.root)[1].verdict.order_ok


def test_with_no_root_the_order_is_doubted(course):
    assert "rival" in kinds(fitted(course[1])[1])


def test_a_day_left_out_lands_between_its_neighbours_and_the_branches_stay(course):
    drawn, x = course
    before, day, after = np.unique(drawn.ages)[-3:]
    hidden = drawn.ages == day
    cells, fit = fitted(x, {"day": np.where(hidden, np.nan, drawn.ages)}, stamps="day")
    medians = [np.median(fit.times[drawn.ages == one]) for one in (before, day, after)]
    assert medians == sorted(medians) and fit.fates.shape[1] == 2
    assert ((cells.obs.udyn_age_low <= day) & (day <= cells.obs.udyn_age_high))[hidden].mean() > 0.85


def test_a_tenth_of_the_days_find_a_time_that_lies_in_a_late_component():
    rng = np.random.default_rng(0)
    days, hidden = rng.integers(5, size=700).astype(float), np.arange(700) >= 70
    x = rng.normal(size=(700, 20)) * np.linspace(4, 1, 20)
    x[:, 15] = days + rng.normal(0, 0.3, 700)
    _, fit = fitted(x, {"day": np.where(hidden, np.nan, days)}, stamps="day")
    low, high = fit.age_intervals()[hidden].T
    assert spearmanr(fit.times[hidden], days[hidden])[0] > 0.85 and fit.verdict.order_ok
    assert np.mean((low <= days[hidden]) & (days[hidden] <= high)) > 0.9


def test_fates_carry_the_names_of_the_ends(named):
    drawn, cells, fit = named
    untold = (drawn.fates >= 0) & (cells.obs.kind == "other")
    assert fit.path_names == list(cells.uns["udyn"]["path_names"]) == NAMES[::-1]
    assert np.mean(np.array(fit.path_names)[fit.fates.argmax(1)][untold] == np.array(NAMES)[drawn.fates[untold]]) > 0.95
    assert {label.get_text() for label in fit.plot("tree").axes[0].get_yticklabels()} == set(NAMES)
    assert "chance of nerve" in [ax.get_title() for ax in udyn.pl.embedding(cells).axes]


def test_root_groups_that_lie_apart_are_several_starts():
    rng = np.random.default_rng(0)
    t, side = rng.uniform(size=500), rng.choice([-1, 1], 500)
    x = rng.normal(size=(500, 12)) + np.c_[14 * t, 7 * side, np.zeros((500, 10))]
    obs = {"kind": np.where(t < 0.08, np.where(side > 0, "left", "right"), "later")}
    _, fit = fitted(x, obs, root=["left", "right"], groupby="kind", n_pcs=12)
    assert fit.data.origins.shape == (2, 12) and "2 starts" in str(fit.verdict)
    assert spearmanr(fit.times, t)[0] > 0.93 and np.mean((fit.fates[:, 0] > 0.5) == (side > 0)) > 0.99


@pytest.fixture(scope="module")
def decay():
    rng = np.random.default_rng(0)
    ages = rng.uniform(0, 4, 900)
    t = ages * rng.lognormal(0, 0.2, 900)
    return ages, pd.DataFrame(rng.normal(np.exp(-np.outer(t, [0.8, 0.25])), 0.004), columns=["a", "b"])


@pytest.mark.slow
def test_stamps_show_the_pace(decay):
    ages, table = decay
    hidden = np.arange(900) % 4 > 0
    fit = udyn.reconstruct(table, x0=[1, 1], stamps=np.where(hidden, np.nan, ages), library="poly(1)")
    low, high = fit.age_intervals()[hidden].T
    assert abs(fit.pace - 0.2) < 0.06 and "pace" in kinds(fit)
    assert not fit.verdict.equations_ok
    assert np.mean((low <= ages[hidden]) & (ages[hidden] <= high)) > 0.9


def test_an_end_gives_the_direction_and_a_wrong_one_is_named(decay):
    table, options = decay[1], {"times": (0, 4), "library": "poly(1)", "pace": 0.2}
    assert udyn.reconstruct(table, ends={"rest": [0, 0.3]}, **options).coefficients.value.lt(0).all()
    wrong = udyn.reconstruct(table, x0=[1, 1], ends={"rest": [0.95, 1]}, **options)
    assert not wrong.verdict.times_ok and kinds(wrong) & {"wrong_end", "wrong_start"}


def test_ends_and_pace_from_the_command_line_survive_a_file(decay, tmp_path):
    ages, table = decay
    table.to_csv(tmp_path / "rows.csv", index=False)
    words = ["--times", "0:4", "--x0", "1,1", "--ends", "=rest=0,0.3", "--pace", "0.2", "--library", "poly(1)"]
    assert main(["fit", str(tmp_path / "rows.csv"), *words, "--out", str(tmp_path)]) == 0
    written, fit = pd.read_csv(tmp_path / "times.csv"), udyn.load(tmp_path / "model.json")
    assert fit.path_names == ["=rest"] and fit.pace == fit.data.pace == 0.2
    np.testing.assert_allclose(fit.coefficients.value, [-0.8, -0.25], rtol=0.06)
    np.testing.assert_allclose(written[["age_low", "age_high"]], fit.age_intervals())
    np.testing.assert_allclose(fit.predict(table).age_intervals, pickle.loads(pickle.dumps(fit)).age_intervals())
    assert written.age_low.le(ages).mean() > 0.95 and written.age_high.ge(ages).mean() > 0.95
    assert fit.pick(2).time_law().end == fit.time_law().end > 4


@pytest.mark.parametrize(
    "told, message",
    [
        ({"ends": [[0, 0]]}, "not a dict"),
        ({"ends": {"a": [0, 0, 0]}}, r"ends\['a'\]"),
        ({"ends": {"a": None}}, "no state"),
        ({"ends": {1: [0, 0], "1": [1, 0]}}, "repeated"),
        ({"ends": {"a": [0, 0]}, "paths": 2}, "one end for each"),
        ({"ends": {"a": [0, 0]}, "cycle": True}, "`cycle` has none"),
        ({"ends": {"a": [0, 0]}, "method": "swd"}, "cannot use `ends`"),
        ({"ends": {"a": [0, 0]}, "library": udyn.Equations("a' = -k*a; b' = -c; c' = -c")}, "hidden"),
        ({"pace": 0.1, "method": "swd"}, "cannot use `pace`"),
        *(({"pace": pace}, "from 0 to 1") for pace in (-0.1, 20, "fast", True, np.nan)),
    ],
)
def test_bad_ends_and_paces_are_named(decay, told, message):
    with pytest.raises(ValueError, match=message):
        udyn.reconstruct(decay[1], times=(0, 4), **told)


def test_a_large_cloud_is_packed_and_opens_whole(named, tmp_path, monkeypatch):
    fit = named[2]
    monkeypatch.setattr(saving, "_MOST_LISTED", 1000)
    fit.save(tmp_path / "fit.json")
    document, again = json.loads((tmp_path / "fit.json").read_text()), udyn.load(tmp_path / "fit.json")
    assert {"packed", "ends"} <= set(document["features"]) and again.path_names == fit.path_names
    np.testing.assert_array_equal(again.data.points, fit.data.points)
    document["clouds"][0]["points"]["base64"] = "!"
    (tmp_path / "fit.json").write_text(json.dumps(document))
    with pytest.raises(ValueError, match="damaged"):
        udyn.load(tmp_path / "fit.json")
