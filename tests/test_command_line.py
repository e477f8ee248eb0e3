import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import udyn
from udyn import cli
from udyn.systems import SYSTEMS, System, snapshot

FIT = ["fit", "points.csv", "--times", "-5:5", "--x0", "-2,0", "--out", "result"]
SEEN = snapshot(SYSTEMS["linear2d"], 800, noise=0.005)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = pd.DataFrame(-SEEN.points, columns=["=A1", "$x_1"]).assign(note="+cmd", time="noon")
    table.iloc[2, 0] = np.nan
    table.to_csv("points.csv", sep=";", decimal=",")
    return tmp_path


def test_fit_then_label(capsys, folder):
    assert cli.main(FIT) == 0
    out, times = capsys.readouterr().out, pd.read_csv("result/times.csv")
    assert out.startswith("=A1' = -0.") and "+ -" not in out and "missing values" in out
    assert list(times)[1:6] == ["'=A1", "$x_1", "note", "time", "udyn_time"] and (times.note == "'+cmd").all()
    assert_allclose(times.udyn_time.drop(2), np.delete(SEEN.times, 2) - 5, atol=0.15)
    assert times.udyn_time.notna().all() and (folder / "result/report.png").read_bytes().startswith(b"\x89PNG")
    assert_allclose(udyn.load("result/model.json").times, times.udyn_time)
    assert_allclose(udyn.reconstruct("points.csv", times=(-5, 5), x0=[-2, 0]).times, times.udyn_time)

    times[["$x_1", "'=A1"]].rename(columns=str.upper).to_excel("new.xlsx")
    assert cli.main(["label", "result/model.json", "new.xlsx", "--out", "new.csv"]) == 0
    assert_allclose(pd.read_csv("new.csv").time, times.udyn_time, atol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["-", "/dev/stdin"])
def test_a_piped_table_keeps_all_its_rows(folder, source):
    (folder / "result").mkdir()
    (folder / "result/times.csv").touch()
    command = [sys.executable, "-c", "from udyn.cli import main; exit(main())", "fit", source, *FIT[2:], "--force"]
    subprocess.run(command, input=(folder / "points.csv").read_bytes(), check=True)
    assert_allclose(pd.read_csv("result/times.csv").udyn_time.drop(2), np.delete(SEEN.times, 2) - 5, atol=0.15)


def test_a_column_of_trajectories():
    parts = [snapshot(System(SYSTEMS["linear2d"].equations, x0, 3), 400, noise=0.005) for x0 in [(2, 0), (0, -1)]]
    table = pd.concat(
        [pd.DataFrame(p.points, columns=["S", "I"]).assign(run=run, truth=p.times) for run, p in zip("BA", parts)]
    )
    table.sample(frac=1, random_state=0).to_csv("runs.csv", index=False)
    options = "--columns s,i --trajectory RUN --times 0:3 --x0 B=2,0 --x0 A=0,-1 --out result"
    assert cli.main(["fit", "runs.csv", *options.split()]) == 0
    times = pd.read_csv("result/times.csv")
    assert_allclose(times.time, times.truth, atol=0.05)


def test_a_doubtful_fit_has_its_own_exit_code(folder):
    assert cli.main([*FIT, "--library", "1"]) == 3 and (folder / "result/times.csv").exists()


@pytest.mark.parametrize(
    "words, message",
    [
        (["fit", "absent.csv", "--times", "0:1"], "absent.csv: No such file"),
        (["fit", ".", "--times", "0:1"], "directory"),
        (["fit", "points.csv", "--times", "3:1"], "--times is empty"),
        (["fit", "points.csv", "--times", "0:1", "--x0", "a,b"], "not a list of numbers"),
        (["fit", "points.csv", "--times", "0:1", "--x0", "1"], "--x0 has length 1"),
        ([*FIT, "--x0", "B=1,1"], "does not match"),
        ([*FIT, "--columns", "note"], "holds text"),
        ([*FIT, "--library", "poly(3)+open('f')"], "unknown term"),
        ([*FIT, "--out", "points.csv"], "in the way"),
        (["label", "points.csv", "points.csv"], "not a saved udyn fit"),
    ],
)
def test_a_mistake_gives_a_message_and_writes_nothing(words, message, capsys, folder):
    assert cli.main(words) == 2 and message in capsys.readouterr().err
    assert [path.name for path in folder.iterdir()] == ["points.csv"]


@pytest.mark.parametrize("in_compiled_code", [False, True])
def test_nothing_is_overwritten_unasked_or_left_half_written(folder, monkeypatch, in_compiled_code):
    def interrupt(fit, path):
        path.write_text("half")
        raise (SystemError if in_compiled_code else KeyboardInterrupt) from KeyboardInterrupt()

    (folder / "result").mkdir()
    (folder / "result/times.csv").write_text("mine")
    assert cli.main(FIT) == 2
    monkeypatch.setattr(cli, "_save_report", interrupt)
    assert cli.main([*FIT, "--force"]) == 130
    assert {path.name: path.read_text() for path in (folder / "result").iterdir()} == {"times.csv": "mine"}
