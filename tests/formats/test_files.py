"""Model files: what we write reads back, and what people write is read or refused by name."""

import json

import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

from equivcheck import (
    Descriptor,
    EquivcheckError,
    LeftMFD,
    Matrix,
    PolyMatrix,
    RationalMatrix,
    RightMFD,
    StateSpace,
    SystemMatrix,
    load,
    save,
)
from equivcheck.algebra import eye, s, zeros
from equivcheck.cli.options import read_one, read_two
from equivcheck.formats import model_from_json, model_to_json
from equivcheck.systems import TransferMatrix

PLANT = StateSpace([[0, 1], ["-1/10", -3]], [[0], [1]], [[1, 0]])
JSON = (
    '{"note": "Müller’s plant",\n"A": [[0, 1],\n[-0.1, "-3"]], "B": [[0], [1]], "C": [[1, 0]], "D": [[0]]}\n'
)
SCRIPT = "% Müller’s plant\nA = [0 1\n -0.1 -3];\nB = [0; 1];\nC = [1 0];\nD = 0;\n"
ARRAYS = {"A": [[0, 1], [-0.1, -3]], "B": [0, 1], "C": [1, 0], "D": 0}


@st.composite
def models(draw):
    """Every kind, with any size from zero, and entries that doubles hold."""
    n, m, p = (draw(st.integers(0, 2)) for _ in range(3))

    def constant(nrows, ncols):
        return Matrix.from_function(nrows, ncols, lambda i, j: draw(st.integers(-30, 30)) / 10)

    def polynomial(nrows, ncols):
        return PolyMatrix(constant(nrows, ncols) + constant(nrows, ncols) * s ** draw(st.integers(0, 2)))

    def nonsingular(size):
        return polynomial(size, size) + eye(size) * s**3

    def four(make):
        return make(n, m), make(p, n), make(p, m)

    kinds = [
        lambda: StateSpace(constant(n, n), *four(constant)),
        lambda: Descriptor(eye(n), constant(n, n), *four(constant)),
        lambda: SystemMatrix(nonsingular(n), *four(polynomial)),
        lambda: RightMFD(polynomial(p, m), nonsingular(m)),
        lambda: LeftMFD(polynomial(p, m), nonsingular(p)),
        lambda: TransferMatrix(polynomial(p, m) / (3 * s + 1)),
        lambda: polynomial(p, m),
    ]
    model, period = draw(st.sampled_from(kinds))(), draw(st.sampled_from([None, "1/10", "unspecified"]))
    return model if isinstance(model, PolyMatrix) else model.with_sample_time(period)


@pytest.mark.parametrize("suffix", [".json", ".m", ".txt", ".mat"])
@given(model=models())
@settings(max_examples=70)
def test_what_we_write_reads_back(tmp_path, suffix, model):
    path = tmp_path / f"model{suffix}"
    beside = {"equation": "A2 = S A S⁻¹", "A": eye(2), "P": PolyMatrix("s"), "G": RationalMatrix("1/s")}
    assert save(model, path, beside) == []
    again = load(path)
    assert type(again) is type(model) and again == model


def test_only_mat_rounds_and_says_so(tmp_path):
    model = StateSpace([["1/3", 0.1], [0, "1e5000"]])
    for name in ("model.json", "model.m"):
        assert save(model, tmp_path / name) == [] and load(tmp_path / name) == model
    with pytest.raises(EquivcheckError, match="too large"):
        save(model, tmp_path / "model.mat")
    (note,) = save(StateSpace([["1/3", 0.1], [0, 1]]), tmp_path / "model.mat", {"S": Matrix("1/7")})
    assert "1 in A, 1 in transformation.S" in note
    assert scipy.io.loadmat(tmp_path / "model.mat")["A"].tolist() == [[1 / 3, 0.1], [0, 1]]
    with pytest.raises(EquivcheckError, match=r"cannot write \.csv"):
        save(model, tmp_path / "model.csv")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, newline):
    for text, suffix in ((JSON, ".json"), (JSON, ".txt"), (SCRIPT, ".m")):
        assert read(text.replace("\n", newline).encode(encoding), suffix) == PLANT


def test_a_japanese_code_page_and_a_markdown_fence(read):
    assert read(JSON.replace("Müller’s plant", "表").encode("cp932")) == PLANT
    assert read(f"```json\n{JSON}```\n") == read(f"```matlab\n{SCRIPT}```", ".m") == PLANT


@pytest.mark.parametrize("line", [">> {}", "octave:12> {}", "julia> {}", "\x1b[1;32m{}\x1b[0m"])
def test_text_pasted_from_a_terminal(read, line):
    statements = ["A = [0 1; -0.1 -3];", "B = [0; 1];", "C = [1 0];"]
    assert read("\n".join(map(line.format, statements)), ".txt") == PLANT


def test_a_stray_nul_byte_is_not_taken_for_utf_16(read):
    with pytest.raises(EquivcheckError, match="line 4 has a NUL byte"):
        read(SCRIPT.replace("B =", "B\0 ="), ".m")
    assert read(SCRIPT + "\0" * 500, ".m") == PLANT


def test_typographic_signs(read):
    assert read(JSON.replace("-", "−").replace(" ", "\u00a0")) == PLANT
    assert read(SCRIPT.replace("-", "–").encode("cp1252"), ".m") == PLANT
    assert read("{“A”: [[“1/2”]]}") == StateSpace("1/2")


@pytest.mark.parametrize(
    "document",
    [
        ARRAYS,
        {key.lower(): value for key, value in ARRAYS.items()},
        {"system": ARRAYS, "expected": {"minimal": True}, "computed_keys": ["minimal"]},
        ARRAYS | {"name": "x", "states": ["x1", "x2"], "dt": 0, "n": 2, "notes": {"x0": [0, 0]}, "E": None},
    ],
)
def test_ways_to_write_one_plant(read, document):
    assert read(json.dumps(document)) == PLANT


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (0.1, "1/10"),
        ("1/h", "1/8"),
        ("Unspecified", "unspecified"),
        (-1, "unspecified"),
        (True, "unspecified"),
    ]
    + [(continuous, None) for continuous in (0, None, False)],
)
def test_sample_time(read, written, meant):
    for document in (ARRAYS, {"system": ARRAYS}):
        text = json.dumps(document | {"sample_time": written})
        assert read(text, values={"h": 8}) == PLANT.with_sample_time(meant)


def test_only_sample_time_makes_a_model_discrete(read):
    assert read('{"G": "1/z"}').sample_time is None
    with pytest.warns(UserWarning, match='"dt" is passed over.*"sample_time"'):
        assert read(json.dumps(ARRAYS | {"dt": 0.1})) == PLANT
    assert read('{"A": 1, "sample_time": 1e-6}', rationalize=1e-3) == StateSpace(1, sample_time=1e-6)
    written = model_to_json(RightMFD("s", "s + 1", sample_time=2))
    assert written == {"N": [["z"]], "D": [["z + 1"]], "sample_time": "2"}


def test_the_two_models_of_a_comparison(tmp_path, capsys):
    first, second = tmp_path / "first.mat", tmp_path / "second.json"
    scipy.io.savemat(first, {"open": ARRAYS, "closed": ARRAYS | {"D": 1}})
    second.write_text('{"A": [["k"]], "Ts": 1}')
    one, other = read_two(first, None, ["open", "closed"])
    assert one.model == load(first, model="open") == PLANT and Matrix("1") == other.model.D
    assert one.source.to_json() == {"variable": "open", "line": None, "others": ["closed"]}
    save(PLANT, tmp_path / "plant.json")
    read_two(second, tmp_path / "plant.json", None, ["k=1"])
    assert capsys.readouterr().err.splitlines() == [
        f'equivcheck: note: {second}: "Ts" is passed over; a model in discrete time needs "sample_time"'
    ]
    for files, names, cause in [
        ((first, None), ["open"], "give two files"),
        ((first, first), ["a", "b", "c"], "given 3 times"),
        ((first, first), None, "more than one model"),
        ((first, second), ["open"], "has no name"),
    ]:
        with pytest.raises(EquivcheckError, match=cause):
            read_two(*files, names, ["k=1"])


def test_decimals_never_pass_through_a_float(read):
    assert Matrix([[f"{10**22 + 1}/{10**23}"]]) == read('{"A": [[0.10000000000000000000001]]}').A
    assert Matrix([[10**400]]) == read('{"A": [[1e400]]}').A


@pytest.mark.parametrize(
    ("num", "den", "G"),
    [
        ([1, 2], [1, 0, "1/2"], "(s + 2)/(s^2 + 1/2)"),
        (3, "s + 1", "3/(s + 1)"),
        ([[1], [1, 0]], [1, 1], "1/(s + 1); s/(s + 1)"),
        ([[[1], [1, 0]]], [1, 1], "1/(s + 1), s/(s + 1)"),
        ([[[1], [0]]], [[[1, 0], [1]]], "1/s, 0"),
    ],
)
def test_coefficients(num, den, G):
    assert model_from_json({"num": num, "den": den}) == RationalMatrix(G)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("[[1]]", "an object with named matrices"),
        ("{}", "no model was found"),
        ('{"A": [[1]],\n"B": [[1/3]]}', "line 2, column 9.*double quotes"),
        ('{"A": [[1],]}', "no comma before"),
        ('{"A": [[1]]', "ends too soon"),
        ('{"A": ' + "[" * 100_000, "nested too deeply"),
        ('{"A": [[1]], "A": [[2]]}', "given twice"),
        ('{"A": [[1]], "a": [[2]]}', "given twice"),
        ('{"A": [[1]], "BB": [[2]]}', "unknown key 'BB'"),
        ('{"A": [[1]], "B": [1], "C": [1], "D_": 1}', "unknown key 'D_'"),
        ('{"A": [[1]], "G": [[2]]}', "cannot be in one model"),
        ('{"N": [[1]]}', "has N but no D"),
        ('{"A": [[1, 2], [3]]}', "A has ragged rows.*row 2 has length 1"),
        ('{"A": [[1, 2], 3]}', "row 2 is not a list"),
        ('{"A": [1, 2, 3, 4]}', "list of rows"),
        ('{"A": [[1, 2]]}', "A must be square"),
        ('{"A": [[1, 2], [3, 4]], "B": [[1, 2]]}', "B must have one row per state"),
        ('{"A": [[1, NaN], [3, 4]]}', "A, row 1, column 2.*NaN is not a finite number"),
        ('{"A": [[null]]}', "null is not a number"),
        ('{"A": [["n/a"]]}', "missing"),
        ('{"A": [[true]]}', "true is not a number"),
        ('{"A": [[[1]]]}', "not a list"),
        ('{"A": [["1,5"]]}', "decimal comma"),
        ('{"A": [["1/0"]]}', "division by zero"),
        ('{"A": [["z"]]}', "depends on z.*--set z="),
        ('{"P": [["1", "1/s"]]}', "P, row 1, column 2.*not a polynomial"),
        ('{"P": [["s", "z"]]}', "both s and z"),
        ('{"A": [[1]], "sample_time": -2}', "sample_time: it must be a positive number"),
        ('{"P": [], "columns": {"P": -1}}', "whole number"),
        ('{"num": [1], "den": [0, 0]}', "den.*division by zero"),
        ('{"num": ["s"], "den": [1]}', "coefficients are a list of numbers"),
        ('{"num": [[1]], "den": [[1], [2]]}', "num has 1×1 entries, but den has 2×1"),
        ('{"E": [[0]], "A": [[0]]}', "sE − A is singular"),
        ('{"T": [[0]], "U": [[1]], "V": [[1]], "W": [[0]]}', "det T|singular"),
        ('{"N": [[1]], "D": [[0]]}', "singular"),
        (json.dumps({"P": [[0] * 2001]}), "limit of 2000"),
        (json.dumps({"P": [["1e99999"] * 1000]}), "amount of arithmetic"),
        ("\0\0\1\0\0\0", "neither text nor"),
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_json_refusals_name_the_file_and_the_cause(read, text, cause):
    with pytest.raises(EquivcheckError, match=rf"model\.json: .*({cause})"):
        read(text)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(EquivcheckError, match=r"absent\.json: no such file"):
        load(tmp_path / "absent.json")
    with pytest.raises(EquivcheckError, match="cannot read"):
        load(tmp_path)


def test_set_and_rationalize(tmp_path, capsys):
    path = tmp_path / "model.json"
    path.write_text('{"A": [["K", 0.3333333333], [0, "L"]]}')
    assert read_one(path, None, ["K=1/2", "L = 2K"], "1e-9").model == StateSpace("1/2, 1/3; 0, 1")
    assert capsys.readouterr().err == ""
    assert read_one(path, None, ["K=1", "L=1", "M=1"]).model == StateSpace("1, 0.3333333333; 0, 1")
    assert "has no symbol M" in capsys.readouterr().err
    for settings_, tolerance, cause in [
        (["K"], None, "NAME=VALUE"),
        (["K=NaN"], None, "the value of K: NaN is not a finite number"),
        (["K=2L", "L=1"], None, "the value of L: another value depends on it"),
        ([], "-1", "between 0 and 1"),
    ]:
        with pytest.raises(EquivcheckError, match=cause):
            read_one(path, None, settings_, tolerance)


WORDS = """A B C D E G P N s a b I x x.y num den 0 1 2 -1 0.5 = = = ( ) [ ] { } , ; ; : ' .' + - * / \\ ^ .*
+= .= eye( zeros( diag( tf( ss( dss( zpk( inv( size( conv( kron( blkdiag( set( 's' [] if end clear % ...
{1}"""
PIECES = [*WORDS.split(), " ", "\n", "A = [1 2; 3 4];", "A(", "A = ", "G = ", "\nP = ", "[s 1]", "[1 2]"]
documents = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 2) | st.floats() | st.sampled_from(["s", "1/s", "K", ""]),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from([*"ABCDEGNPTUVWx", "num", "den", "columns"]), inner, max_size=4)
    ),
)


@given(
    st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | documents.map(json.dumps) | st.binary(),
    st.sampled_from([".m", ".jl", ".txt"]),
)
@settings(max_examples=300)
def test_any_content_gives_a_model_or_our_error(read, content, suffix):
    try:
        model = read(content, suffix)
    except EquivcheckError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert model_from_json(model_to_json(model)) == model


def test_a_matrix_with_no_rows_keeps_its_width():
    assert model_to_json(PolyMatrix(zeros(0, 3))) == {"P": [], "columns": {"P": 3}}
    assert model_from_json({"A": [], "B": [], "C": [[]], "D": [[1, 2]]}).B.shape == (0, 2)


def test_corpus_files_open_as_they_are(shared):
    paths = sorted((shared / "corpus").glob("*.json"))
    assert paths
    for path in paths:
        given_, written = json.loads(path.read_text())["system"], model_to_json(load(path))
        assert all(RationalMatrix(written[key]) == RationalMatrix(rows) for key, rows in given_.items())
