"""Each limit, lowered where that keeps the test small, is enforced before the work that it bounds."""

import gzip
import json
import zlib

import numpy
import pytest

from equivcheck import EquivcheckError, as_model, load, save
from equivcheck.algebra import RationalMatrix, eye, s
from equivcheck.formats import encodings, json_models, model_files, printouts, saved, tables
from equivcheck.formats.scripts import matrices, tokens
from equivcheck.systems import TransferMatrix

from .test_arrays import mat, mat73, npz
from .test_files import ARRAYS, PLANT


@pytest.fixture
def little_room(monkeypatch):
    monkeypatch.setattr(saved.Unpacker.__init__, "__defaults__", (10_000,))
    monkeypatch.setattr(model_files, "MAX_FILE_BYTES", 20_000)


def overfull_chunk(file):
    file["A"].id.write_direct_chunk((0, 0), zlib.compress(bytes(10**6)))


@pytest.mark.parametrize(
    ("content", "suffix"),
    [
        (mat({"A": numpy.eye(100)}, do_compression=True), ".mat"),
        (mat73({"A": numpy.eye(100)}), ".mat"),
        (mat73({"A": 1}, overfull_chunk), ".mat"),
        (npz(A=numpy.eye(100)), ".npz"),
        (gzip.compress(b" " * 10**6), ".gz"),
    ],
    ids=["version 5", "version 7.3", "one chunk", "npz", "gzip"],
)
def test_unpacking(read, little_room, content, suffix):
    with pytest.raises(EquivcheckError, match="unpacks to over the limit"):
        read(content, suffix)


def test_what_is_no_part_of_the_model_is_not_unpacked(read, little_room):
    variables = ARRAYS | {"log": numpy.zeros((100, 1000))}
    assert read(mat(variables, do_compression=True), ".mat") == read(npz(**variables), ".npz") == PLANT


@pytest.mark.parametrize("suffix", [".json", ".m", ".mat"])
def test_writing_a_file_that_is_too_large_to_read_gives_a_note(tmp_path, little_room, suffix):
    path = tmp_path / f"model{suffix}"
    (note,) = save(PLANT, path, {"S": eye(100)})
    assert "the most that equivcheck reads" in note and path.stat().st_size > model_files.MAX_FILE_BYTES
    assert save(PLANT, path) == [] and load(path) == PLANT


def test_a_struct_that_holds_itself(read):
    def loop(file):
        file["plant/again"] = file["plant"]

    with pytest.raises(EquivcheckError, match="nested beyond the limit"):
        read(mat73({"plant": {"x": 1}}, loop), ".mat")


@pytest.mark.parametrize(
    ("module", "limit", "content", "suffix", "cause"),
    [
        (saved, "MAX_VARIABLES", mat(ARRAYS), ".mat", "variables"),
        (saved, "MAX_VARIABLES", mat(ARRAYS, format="4"), ".mat", "variables"),
        (saved, "MAX_VARIABLES", mat73({"a": {"b": {"c": {"d": 1}}}}), ".mat", "variables"),
        (saved, "MAX_VARIABLES", npz(**ARRAYS), ".npz", "variables"),
        (json_models, "MAX_VALUES", json.dumps(ARRAYS), ".json", "values"),
        (tables, "MAX_TOKENS", '{"A": "1 + 2 + 3"}', ".json", "numbers, names and signs"),
        (printouts, "MAX_VARIABLES", "A =\n 1\n" * 4, ".txt", "printed variables"),
        (tokens, "MAX_TOKENS", "A = 1 + 2", ".m", "words and signs"),
        (encodings, "MAX_LINES", "A = 1\n\n\n\n", ".m", "lines"),
        (encodings, "MAX_LINES", "%%MatrixMarket\n\n\n\n", ".mtx", "lines"),
    ],
    ids=lambda x: x if isinstance(x, str) and len(x) < 14 else "",
)
def test_counts(read, monkeypatch, module, limit, content, suffix, cause):
    monkeypatch.setattr(module, limit, 3)
    with pytest.raises(EquivcheckError, match=f"limit of 3 {cause}"):
        read(content, suffix)


@pytest.mark.parametrize(
    "make",
    [
        lambda: json.dumps({"A": [["not read"]], "C": [[0] * 2001]}),
        lambda: '{"A": [[' + "1.25, " * 2_000_000 + "not decoded",
        lambda: "A =\n" + " 1" * 2001,
        lambda: "A =\n" + "1\n" * 2001,
        lambda: "A =\n" + "not a number\n" + "Columns 1996 through 2002\n",
        lambda: "A = [[" + " 1.\n" * 2001 + "]]",
        lambda: "A =\n" + "  x" * 2001 + "\n  y" + "  1" * 2001,
    ],
)
def test_rows_and_columns(read, make):
    with pytest.raises(EquivcheckError, match="limit of 2000 rows"):
        read(make(), ".txt")


@pytest.mark.parametrize("suffix", [".m", ".jl"])
@pytest.mark.parametrize("entry", ["k ", "+1, ", "1 + 2;", "1 # a comment\n"])
def test_an_oversized_matrix_is_not_read_and_blocks_only_what_needs_it(read, monkeypatch, entry, suffix):
    monkeypatch.setattr(tokens, "MAX_TOKENS", 100)
    data = f"x = [{entry * 2001}1]\n"
    assert read(data + "A = [1 2; 3 4]", suffix).order == 2
    line = data.count("\n") + 1
    with pytest.raises(EquivcheckError, match=f"line 1: .*limit of 2000 rows.* in line {line}"):
        read(data + "A = x", suffix)


@pytest.mark.parametrize("entry", ["3*s^2 - 4/7*s + 3", "(s - 1)/(s + 2)", "-1/3"])
def test_a_matrix_that_we_wrote_is_read_however_many_signs_it_has(tmp_path, monkeypatch, entry):
    monkeypatch.setattr(tokens, "MAX_TOKENS", 100)
    model = as_model({"G": [[entry] * 7, [0] * 7] * 5})
    save(model, tmp_path / "model.m")
    assert load(tmp_path / "model.m") == model


@pytest.mark.parametrize(
    ("entry", "between", "suffix"),
    [
        ("+0.5", " ", ".m"),
        ("5D-1", "\t", ".m"),
        ("0.5", " , ", ".m"),
        ("1 / 2", " ...\n  ", ".m"),
        ("1//2", " ", ".jl"),
    ],
)
def test_a_typed_matrix_is_read_however_many_signs_it_has(read, monkeypatch, entry, between, suffix):
    monkeypatch.setattr(tokens, "MAX_TOKENS", 100)
    rows = "".join(f" {between.join([entry] * 12)} # a row\n" for _ in range(12))
    assert read(f"A = [\n{rows}];", suffix) == as_model({"A": [["1/2"] * 12] * 12})


@pytest.mark.parametrize(
    "rest",
    ["k " * 2001, "k;" * 2001, "k" + ", " * 200, "k" + " + k" * 5000],
    ids=["columns", "rows", "commas", "terms"],
)
def test_what_is_no_matrix_within_the_limits_has_its_signs_counted(read, monkeypatch, rest):
    monkeypatch.setattr(tokens, "MAX_TOKENS", 100)
    with pytest.raises(EquivcheckError, match=r"limit of (100 words|2000 rows)"):
        read(f"A = [1; {rest}]", ".m")


@pytest.mark.parametrize("sample_time", [None, "1/10"])
def test_long_formulas_that_we_wrote_take_no_steps(tmp_path, monkeypatch, sample_time):
    monkeypatch.setattr(matrices, "_WORK", 10_000)
    G = RationalMatrix([[(s + 2) ** 199 / (s + 3) ** 200, (s + 1) ** 30]])
    model = TransferMatrix(G, sample_time=sample_time)
    save(model, tmp_path / "model.m")
    assert load(tmp_path / "model.m") == model


def test_a_formula_in_a_loop_takes_steps(read, monkeypatch):
    monkeypatch.setattr(matrices, "_WORK", 100_000)
    with pytest.raises(EquivcheckError, match="amount of arithmetic"):
        read("s = tf('s'); p = s^900; for k = 1:100, p = p + 1; end; P = p;", ".m")


def test_written_arithmetic_on_state_space_models_takes_steps(read, monkeypatch):
    monkeypatch.setattr(matrices, "_WORK", 100_000)
    plant = "G = ss(ones(40), ones(40, 1), ones(1, 40), 1);\n"
    assert read(plant + "H = G*G;", ".m").order == 80
    with pytest.raises(EquivcheckError, match="amount of arithmetic"):
        read(plant + "H = G*G;\n" * 100, ".m")


def test_a_typed_matrix_pays_for_arithmetic_on_it(read, monkeypatch):
    monkeypatch.setattr(matrices, "_WORK", 1000)
    rows = ";".join([" ".join("1" * 40)] * 40)
    assert read(f"X = [{rows}];\nA = X*X' + 2*X - 41*X;", ".m") == as_model({"A": [[1] * 40] * 40})


@pytest.mark.parametrize("entries", ["1 - 1 " * 2000, "1 ...\n + 1;" * 2000, "% a comment\n1\n" * 2000])
def test_a_matrix_at_the_limit_is_read(read, entries):
    assert sorted(read(f"P = [{entries}]", ".m").shape) == [1, 2000]


@pytest.mark.parametrize(
    ("text", "suffix", "cause"),
    [
        ("model m\n parameter Real A[1, n] = [" + "0, " * 50_000 + "0];", ".mo", "line 2: .*2000 rows"),
        ("A = np.array([[" + "0, " * 2002 + "]])", ".py", "line 1: .*2000 rows"),
        ("$A = 1$" + " " * 1_000_000, ".tex", "limit of 1000000 characters"),
    ],
    ids=["Modelica", "Python", "LaTeX"],
)
def test_other_languages(read, text, suffix, cause):
    with pytest.raises(EquivcheckError, match=cause):
        read(text, suffix)
