import contextlib
import csv
import io
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import udyn
from udyn.ground.programs import compile_terms
from udyn.ground.terms import parse_term, read_term, write_term

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=120)
AWKWARD = ["S", "I", "E", "N", "lambda", "CD4+ (a.u.)", "θ", "$x_1", "=A1", "a,b", 'say "x"', "x;y", "_u", "sin", "pi"]
name_lists = st.lists(st.sampled_from(AWKWARD), min_size=2, max_size=4, unique=True)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("files") / "table.csv"


@seeded
@given(
    names=name_lists,
    dialect=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", ",,", "|."]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    above=st.sampled_from(
        [[], ["My experiment"], ["# a comment", "# and then another much longer one"], ["Run 7", ""]]
    ),
    index=st.sampled_from([None, "pandas", "R", "id"]),
    header=st.booleans(),
    size=st.sampled_from([1e-9, 1, 1e7]),
)
def test_a_table_reads_the_same_however_it_was_saved(
    path, names, dialect, encoding, newline, above, index, header, size
):
    values = size * np.random.default_rng(len(names)).normal(size=(12, len(names)))
    rows = [
        [str(k + 1)] * bool(index) + [repr(v).replace(".", dialect[1]) for v in row]
        for k, row in enumerate(values.tolist())
    ]
    top = {"pandas": [""], "id": ["ID"]}.get(index, []) + names
    text = io.StringIO()
    csv.writer(text, delimiter=dialect[0], lineterminator=newline).writerows(
        [top] * header + rows[:5] + [[]] + rows[5:]
    )
    path.write_bytes((newline.join([*above, text.getvalue()])).encode(encoding))
    states = udyn.read(path).states
    assert_array_equal(states, values)
    assert list(states) == (names if header else [f"x{j + 1}" for j in range(len(names))])


@seeded
@given(st.binary(max_size=200) | st.text('01.,;\t -e"#\nx', max_size=200).map(str.encode))
def test_any_bytes_are_read_or_refused_with_a_cause(path, content):
    path.write_bytes(content)
    try:
        assert udyn.read(path).states.shape[1]
    except ValueError as error:
        binary = content.startswith((b"\x89HDF", b"\x93NUMPY", b"PAR1", b"PK", b"\x1f\x8b"))
        assert binary or error.__cause__ is None, "only a damaged binary format may fall through to the catch-all"


def expressions(names):
    def grow(parts):
        pairs = st.tuples(parts, st.sampled_from("+-*"), parts).map(lambda p: f"({p[0]} {p[1]} {p[2]})")
        return pairs | st.tuples(
            st.sampled_from(["sin({})", "tanh({})", "abs({})", "({})**2", "1/(2+cos({}))"]), parts
        ).map(lambda p: p[0].format(p[1]))

    return st.recursive(st.sampled_from([*names, "2", "0.1", "100"]), grow, max_leaves=5)


@settings(seeded, max_examples=60)
@given(expressions(["x", "y"]))
def test_the_parser_agrees_with_sympy(text):
    variables = sp.symbols("x y")
    term, expected = parse_term(text, variables), float(sp.sympify(text).subs({"x": 0.3, "y": -1.7}))
    for form in (term, read_term(write_term(term, variables), variables)):
        assert_allclose(compile_terms([form], variables)(np.array([0.3, -1.7])), expected, rtol=1e-6, atol=1e-9)


@seeded
@given(
    st.lists(st.sampled_from([*"x9()+-*/^._'[] ", "**", "exp", "log(", "1e400", "__class__", "0"]), max_size=14).map(
        "".join
    )
)
def test_any_text_is_a_term_or_a_value_error(text):
    with contextlib.suppress(ValueError):
        assert udyn.Library([text]).bind(["x"]).terms[0].free_symbols <= {sp.Symbol("x")}


@pytest.mark.parametrize("term", ["(" * 10_000 + "x" + ")" * 10_000, "-" * 900 + "x", "x" + "**x" * 300])
def test_a_term_past_the_limits_is_refused(term):
    for spec in (term, [term]):
        with pytest.raises(ValueError, match="longer than|nested"):
            udyn.Library(spec).bind(["x"])


def test_a_deep_sympy_term_is_refused():
    term = sp.Symbol("x")
    for _ in range(10_000):
        term = sp.Expr.__new__(sp.sin, term)
    with pytest.raises(ValueError, match="nested"):
        udyn.Library([term]).bind(["x"])


@pytest.fixture(scope="module")
def fit(spiral):
    return udyn.reconstruct(spiral.points[:300], times=(0, 10), x0=[2, 0], library=["x1", "x2", "x1/(0.1+x2**2)"])


@settings(seeded, max_examples=25)
@given(names=name_lists, factor=st.floats(0.5, 2))
def test_saving_and_pickling_change_nothing(path, fit, names, factor):
    a, b = names = tuple(names[:2])
    basis = udyn.Library([f"`{a}`", f"`{b}`", f"`{a}`/({factor}+`{b}`**2)"]).bind(names)
    model = replace(fit.model, basis=basis, coefficients=fit.model.coefficients + factor / 1000)
    renamed = replace(fit, data=replace(fit.data, names=names), model=model)
    renamed.save(path)
    new = pd.DataFrame({b: [0.1, 1], a: [1.5, 0]})
    for again in (udyn.load(path), pickle.loads(pickle.dumps(renamed))):
        assert (again.rhs, again.verdict, again._repr_markdown_()) == (
            renamed.rhs,
            renamed.verdict,
            renamed._repr_markdown_(),
        )
        assert again.coefficients.equals(renamed.coefficients)
        assert_array_equal(again.time_intervals(), renamed.time_intervals())
        assert_array_equal(again.predict_times(new), renamed.predict_times(new))
