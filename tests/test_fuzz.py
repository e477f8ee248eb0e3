"""Every input to a parser gives a result or a clear error. The slow runs take some minutes each."""

import json
import random
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import udyn
from udyn.io.stamp_columns import stamped

SAMPLES = Path(__file__).parent / "samples"
MATHS = (
    "+ - * / ^ ** ( ) ( ) 0 1 9 64 1e308 1e-320 .5 x y k t pi E I ` ' = ; # exp( log( sqrt( abs( asin( coth( atanh( ² −"
)
DATES = "day h E d min : - / . , 0 1 12 31 2024 1e9 T Z +02:00 Jan inf nan ٣ weeks PT P"
TABLES = ', ; \t " \n \r\n 1 2.5 1,5 -1e999 nan # x % \0 \ufeff'


@pytest.fixture(autouse=True)
def capped_memory():
    "On Linux, an input that eats the memory fails its test, and does not take the machine down."
    if sys.platform != "linux":
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_AS)
    cap = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + 4 * 2**30
    resource.setrlimit(resource.RLIMIT_AS, (min([cap, *(limit for limit in before if limit > 0)]), before[1]))
    yield
    resource.setrlimit(resource.RLIMIT_AS, before)


def rounds(quick, slow):
    return pytest.mark.parametrize("count", [quick, pytest.param(slow, marks=pytest.mark.slow)])


def mutants(texts, pieces, count):
    "So many of `texts`, each with a few `pieces` put in and stretches cut or repeated."
    rng, pieces = random.Random(0), [*pieces.split(" "), " "]
    for _ in range(count):
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 4)):
            start = rng.randint(0, len(text))
            end = start + rng.choice([0, 0, 1, 2, 5])
            text = text[:start] + rng.choice([rng.choice(pieces)] * 4 + ["", text[start:end] * 3]) + text[end:]
        yield text


@rounds(600, 900_000)
def test_terms(count):
    for text in mutants(["x*y + 2", "exp(-x)/(1 + y^2)", "poly(2)+sin", "sqrt(abs(x))^3"], MATHS, count):
        with suppress(ValueError):
            assert udyn.Library(text).bind(["x", "y"])(np.ones((2, 2))).shape[0] == 2, text


@rounds(600, 900_000)
def test_equations(count):
    for text in mutants(["x' = -k*x/(2 + x)", "dx/dt = y^k\ny' = cos(t) - `a b`*x", "x' = 2^3 - log(k)"], MATHS, count):
        with suppress(ValueError):
            equations = udyn.Equations(text)
            basis = equations.bind(equations.variables)
            ones = basis.filled(np.ones(len(basis.terms)))
            assert len(basis.velocities(np.ones(len(ones)), ones)) == len(basis.rhs(ones)), text


@rounds(300, 300_000)
def test_stamps(count):
    texts = mutants(
        ["day 3", "12h", "E7.5", "2024-03-01", "01/13/2024 10:30", "1:30:00", "3 weeks", "7"], DATES, 2 * count
    )
    for first, second in zip(texts, texts):
        with suppress(ValueError):
            assert len(stamped(np.ones((3, 1)), pd.Series([first, second, first]))[1][0]) == 3


@rounds(200, 60_000)
def test_delimited_text(count, tmp_path):
    rows = "".join(f"{k / 7:.3f},{k * k / 9:.2f},a{k}\n" for k in range(8))
    for text in mutants(["x,y,name\n" + rows, "# note\n" + rows.replace(",", ";").replace(".", ",")], TABLES, count):
        (tmp_path / "table.csv").write_bytes(text.encode())
        try:
            assert len(udyn.read(tmp_path / "table.csv").states)
        except ValueError as error:
            assert "damaged" not in str(error), text  # that word stands for an error that we did not foresee


def spoil(node, rng):
    "Change or remove one value, at any depth of a JSON document."
    key = rng.choice(list(node) if isinstance(node, dict) else range(len(node)))
    if isinstance(node[key], dict | list) and node[key] and rng.random() < 0.8:
        spoil(node[key], rng)
    elif rng.random() < 0.2:
        del node[key]
    else:
        node[key] = rng.choice([None, 0, -1, 2, 1e300, 0.5, True, "", "x", [], {}, [[]], [1, 2], [None]])


@rounds(60, 4000)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", ["fit-v1", "fit-v2-model", "fit-v2-cells"])
def test_saved_fits(name, count, tmp_path):
    rng = random.Random(0)
    for _ in range(count):
        document = json.loads((SAMPLES / f"{name}.json").read_text())
        spoil(document, rng)
        (tmp_path / "fit.json").write_text(json.dumps(document))
        with suppress(ValueError):
            fit = udyn.load(tmp_path / "fit.json")
            assert str(fit) and len(fit.times) == len(fit.fates) == len(fit.time_intervals())


@rounds(400, 300_000)
def test_definitions_steps_and_inputs(count):
    texts = ["r = k*x; x' = u*(t < 2) - r; y = x/V", "x' = max(0, 1 - x)*heaviside(t - 1) - min(x, k)*(x >= 1)"]
    for text in mutants(texts, MATHS + " < > <= >= == , min( max( heaviside( r u e __import__ lambda", count):
        with suppress(ValueError):
            equations = udyn.Equations(text, inputs={"u": ([0, 5], [1, 2])} if "u" in text else None)
            basis = equations.bind(equations.variables)
            ones = basis.filled(np.ones(len(basis.terms)))
            assert len(basis.velocities(np.ones(len(ones)), ones)) == len(basis.rhs(ones)), text
