"Subjects who are seen a few times each."

import pickle
from dataclasses import replace

import anndata
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import udyn
from udyn.cli import main
from udyn.ground.observations import observe
from udyn.initialize.stages import first_cohorts, with_subtypes
from udyn.models.samples import as_sample

pytestmark = pytest.mark.filterwarnings("ignore:Verdict")
VISITS = {"subjects": "id", "elapsed": "age"}
DECAY = udyn.Equations("a' = -p*a; b' = -q*b")


def cohort(seed, count=120, pace=0.3, offsets=0.0, speed=1.0):
    rng, who = np.random.default_rng(seed), np.arange(4 * count) // 4
    years = np.tile([0.0, 2, 4, 6], count)
    t = rng.uniform(0, 20, count)[who] + speed * rng.lognormal(0, pace, count)[who] * years
    x = np.exp(-np.outer(t, [0.15, 0.04])) + rng.normal(0, offsets, (count, 2))[who] + rng.normal(0, 0.01, (len(t), 2))
    table = pd.DataFrame(x, columns=["a", "b"]).assign(id=[f"s{seed}-{k}" for k in who], t=t)
    table = table.assign(age=years + rng.integers(50, 80, count)[who]).sample(frac=1, random_state=0)
    return table.drop(columns="t"), table.t.to_numpy()


@pytest.fixture(scope="module")
def fitted():
    table, t = cohort(0, offsets=0.02)
    return table, t, udyn.reconstruct(table, library=DECAY, **VISITS)


def test_the_gaps_set_the_clock(fitted):
    _, t, fit = fitted
    low, high = fit.time_intervals().T - np.median(fit.times - t)
    assert (np.abs(fit.parameters.value - [0.15, 0.04]) < 3.5 * fit.parameters.stderr).all() and fit.verdict.ok
    assert np.mean((low <= t) & (t <= high)) > 0.9 and abs(fit.pace - 0.3) < 0.08
    assert_allclose(fit.scatter.offsets, 0.02, rtol=0.35)


def test_what_subjects_do_not_differ_in_stays_off():
    fit = udyn.reconstruct(cohort(1, pace=0)[0], library=DECAY, **VISITS)
    assert fit.pace == 0 and list(fit.scatter) == ["noise"] and (fit.subjects.pace == 1).all()


def test_a_new_subject_is_forecast_with_honest_bands(fitted):
    table, _ = cohort(2, offsets=0.02)
    last = table.age == table.groupby("id").age.transform("max")
    found = fitted[2].predict(table.assign(a=table.a.mask(last), b=table.b.mask(last)), **VISITS)
    inside = (found.low <= table[["a", "b"]]) & (table[["a", "b"]] <= found.high)
    assert 0.9 < inside[last].to_numpy().mean() < 0.99 and (found.high - found.low)[last].to_numpy().mean() < 0.09


@pytest.mark.parametrize("how", ["json", "pickle"])
def test_a_cohort_survives_saving(fitted, tmp_path, how):
    table, _, fit = fitted
    fit.save(tmp_path / "fit.json")
    again = udyn.load(tmp_path / "fit.json") if how == "json" else pickle.loads(pickle.dumps(fit))
    pd.testing.assert_frame_equal(again.subjects, fit.subjects)
    assert_allclose(again.predict(table, **VISITS).times, fit.times, atol=0.3)


@pytest.mark.parametrize("kind", ["report", "visits", "forecast", "data", "coefficients"])
def test_a_cohort_can_be_plotted(fitted, kind):
    assert fitted[2].plot(kind).axes[0].lines


def test_scores_with_a_ceiling_keep_their_bands_in_range():
    table, t = cohort(3)
    table = table.assign(a=(12 * table.a).round().clip(0, 8), b=(40 * table.b).round())
    fit = udyn.reconstruct(table, library="poly(1)", **VISITS)
    found = fit.predict(table, **VISITS)
    assert found.low.a.min() == 0 and found.high.a.max() == 8 and np.corrcoef(fit.times, t)[0, 1] > 0.97


@pytest.mark.slow
def test_batches_hidden_variables_and_blank_visits_combine():
    table, t = cohort(4, pace=0)
    site = table.id.str[-1].astype(int) % 3
    table = table.assign(site=site, b=table.b + 0.03 * (site - 1))
    table.iloc[0, :2] = np.nan
    chain = udyn.Equations("a' = -p*a; c' = -q*c; b = c", guess={"p": 0.1, "q": 0.1})
    fit = udyn.reconstruct(table, library=chain, batches="site", x0={"c": 1}, **VISITS)
    assert_allclose(fit.parameters.value, [0.15, 0.04], rtol=0.06)
    assert abs(fit.times[0] - t[0]) < 1 and fit.scatter.noise["b"] < 0.013


@pytest.mark.slow
def test_forty_columns_get_a_smooth_curve():
    table, t = cohort(5, count=50)
    rng = np.random.default_rng(0)
    wide = pd.DataFrame(
        np.tanh((t[:, None] - rng.uniform(0, 26, 40)) / 6) + rng.normal(0, 0.3, (len(t), 40))
    ).add_prefix("m")
    fit = udyn.reconstruct(wide, subjects=table.id.to_numpy(), elapsed=table.age.to_numpy())
    assert fit.verdict.times_ok and np.corrcoef(fit.times, t)[0, 1] > 0.99 and len(fit.variables) == 40


def test_the_command_line_takes_dates_and_writes_the_subjects(tmp_path):
    table, t = cohort(6, count=60)
    table = table.assign(age=pd.Timestamp("1950-01-01") + pd.to_timedelta(365 * table.age, "D"))
    table.iloc[0, :2] = np.nan
    table.to_csv(file := tmp_path / "visits.csv", index=False)
    labels = ["--subjects", "id", "--elapsed", "age"]
    assert main(["fit", str(file), *labels, "--library", "poly(1)", "--out", str(tmp_path)]) in (0, 3)
    times, subjects = (pd.read_csv(tmp_path / f"{name}.csv") for name in ("times", "subjects"))
    assert abs(np.polyfit(times.time, t, 1)[0] * 365 - 1) < 0.1 and set(subjects.subject) == set(table.id)
    assert main(["label", str(tmp_path / "model.json"), str(file), *labels, "--out", str(tmp_path / "new.csv")]) in (
        0,
        3,
    )
    assert_allclose(pd.read_csv(tmp_path / "new.csv").time, times.time, atol=1)


@pytest.mark.slow
def test_visits_in_an_anndata(fitted):
    table, _, fit = fitted
    cells = anndata.AnnData(table[["a", "b"]].rename(index=str), table[["id", "age"]].rename(index=str))
    udyn.tl.reconstruct(cells, library=DECAY, **VISITS)
    assert_allclose(cells.obs.udyn_time, fit.times, atol=0.05)
    assert len(cells.uns["udyn"]["subjects"]) == 120


@pytest.mark.parametrize(
    "change, told, message",
    [
        ({"age": 70}, VISITS, "at the same `elapsed`, with different values"),
        ({"id": range(40)}, VISITS, "No subject was seen twice"),
        ({"id": [None] + ["s"] * 39}, VISITS, "`subjects` has no label in row 0"),
        ({"id": 1}, {"elapsed": "age", "batches": "id"}, "Give `subjects` too"),
        ({"age": "soon"}, VISITS, "`elapsed`, row 0"),
        ({}, VISITS | {"cycle": True}, "cannot be used with `cycle`"),
        ({}, VISITS | {"method": "swd"}, "paper's method"),
    ],
)
def test_bad_visits_are_named(change, told, message):
    with pytest.raises(ValueError, match=message):
        udyn.reconstruct(cohort(0, count=10)[0].assign(**change), **told)


@pytest.mark.slow
def test_a_treatment_that_slows_a_cohort_is_one_change_of_pace(tmp_path):
    table = pd.concat(
        [cohort(7)[0].assign(arm="placebo"), cohort(8, speed=0.7)[0].assign(arm="treated")], ignore_index=True
    )
    udyn.reconstruct(table, conditions="arm", library=DECAY, **VISITS).save(tmp_path / "fit.json")
    fit = udyn.load(tmp_path / "fit.json")
    (found,) = fit.differences.query("q < 0.05").itertuples()
    assert found.what == "pace" and abs(found.difference - np.log(0.7)) < 3 * found.stderr < 0.15
    assert_allclose(fit.predict(table, conditions="arm", **VISITS).times, fit.times, atol=0.3)
    assert fit.subjects.condition.value_counts().tolist() == [120, 120]


@pytest.mark.parametrize("seed", range(3))
def test_a_first_split_into_subtypes_is_already_narrow(seed):
    # Two courses that end in the same place can pass for one that runs there and back.
    rng, who, years = np.random.default_rng(seed), np.arange(900) // 3, np.tile([0, 1.0, 2.0], 300)
    x = 1 / (1 + np.exp((np.array([7, 15]) - (rng.uniform(0, 25, 300)[who] + years)[:, None]) / 3))
    plain = as_sample(observe(rng.normal(np.where(who[:, None] % 2, x, x[:, ::-1]), 0.02), times=(0, 1), subjects=who))
    first = next(first_cohorts(replace(plain, elapsed=years[plain.data.clouds[0].rows.argsort()])))
    assert (first.noise > 0.1).all() and (with_subtypes(first, 2).noise < 0.04).all()


@pytest.mark.slow
def test_a_change_that_was_fitted_and_left_out_is_not_claimed():
    # One scoring step along the clock overshoots here, to a pace that is 18% higher.
    table = pd.concat([cohort(24)[0].assign(arm="placebo"), cohort(74)[0].assign(arm="sham")], ignore_index=True)
    assert (udyn.reconstruct(table, conditions="arm", library=DECAY, **VISITS).differences.q > 0.05).all()
