"""Binary files and Matrix Market: SciPy, NumPy and h5py write them, and we read them."""

import gzip
import io
import random
import struct
import zipfile
from fractions import Fraction

import h5py
import numpy
import pytest
import scipy.io
import scipy.sparse

from equivcheck import Descriptor, EquivcheckError, Matrix, RationalMatrix, StateSpace, as_model, load
from equivcheck.algebra import eye
from equivcheck.formats import to_numpy

from .test_files import ARRAYS, PLANT


def mat(variables, **options):
    stream = io.BytesIO()
    scipy.io.savemat(stream, variables, **options)
    return stream.getvalue()


def npz(*unnamed, **arrays):
    stream = io.BytesIO()
    numpy.savez_compressed(stream, *unnamed, **arrays)
    return stream.getvalue()


def put(group, name, value):
    """Store a value as MATLAB does with -v7.3: transposed, and with its class beside it."""
    if isinstance(value, dict):
        node, kind = group.create_group(name), "struct"
        for field, x in value.items():
            put(node, field, x)
    elif scipy.sparse.issparse(value):
        node, kind, M = group.create_group(name), "double", value.tocsc()
        node.attrs["MATLAB_sparse"] = numpy.uint64(M.shape[0])
        node["jc"] = M.indptr.astype("u8")
        if M.nnz:
            node["ir"], node["data"] = M.indices.astype("u8"), M.data
    elif isinstance(value, bytes):  # an object of this class
        node, kind = (
            group.create_dataset(name, data=numpy.uint32([[0xDD000000, 2, 1, 1, 1, 1]])),
            value.decode(),
        )
    elif isinstance(value, str):
        node, kind = group.create_dataset(name, data=numpy.uint16([[ord(x)] for x in value])), "char"
    elif isinstance(value, tuple):  # a cell with one row
        entries = group.file.require_group("#refs#")
        references = [[put(entries, f"{name}{k}", x).ref] for k, x in enumerate(value)]
        node, kind = group.create_dataset(name, data=references, dtype=h5py.ref_dtype), "cell"
    elif (array := numpy.atleast_2d(value).astype(float)).size:
        node, kind = group.create_dataset(name, data=array.T, compression="gzip"), "double"
    else:
        node, kind = group.create_dataset(name, data=numpy.uint64(array.shape)), "double"
        node.attrs["MATLAB_empty"] = 1
    node.attrs["MATLAB_class"] = numpy.bytes_(kind)
    return node


def mat73(variables, change=lambda file: None):
    stream = io.BytesIO()
    with h5py.File(stream, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
        change(file)
    return b"MATLAB 7.3 MAT-file".ljust(512) + stream.getvalue()[512:]


def market(array, **options):
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, array, **options)
    return stream.getvalue()


def test_arrays(read):
    assert read(npz(**ARRAYS, t=numpy.arange(5000.0)), ".npz") == PLANT
    assert read(npz(**ARRAYS | {"A": numpy.float32(ARRAYS["A"])}), ".bin") == PLANT
    assert read(npz(G=[["1/s", "2"]]), ".npz") == RationalMatrix("1/s, 2")
    assert read(mat(ARRAYS | {"t": numpy.arange(5000.0), "T": 0.1, "name": "x"}), ".mat") == PLANT
    assert read(mat(ARRAYS, format="4"), ".mat") == PLANT
    assert read(mat(ARRAYS | {"A": scipy.sparse.csc_matrix(ARRAYS["A"])}, format="4"), ".mat") == PLANT
    assert read(mat({"plant": ARRAYS}, do_compression=True), ".mat") == PLANT
    assert read(mat(ARRAYS | {"A": scipy.sparse.csc_matrix(ARRAYS["A"])}), ".mat") == PLANT
    assert read(mat({"num": [1.0], "den": [1, 0.5]}), ".mat") == RationalMatrix("1/(s + 1/2)")
    assert read(mat({"A": 1 / 3}), ".mat", rationalize=1e-12) == StateSpace("1/3")


def saved_object(name, class_name=b"ss"):
    """A .mat file with one instance of a MATLAB class: an opaque element of type system MCOS."""

    def element(kind, data):
        return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)

    metadata = mat({"x": numpy.uint32([[0xDD000000, 2, 1, 1, 1, 1]]).T})[128:]
    names = b"".join(element(1, text) for text in (name, b"MCOS", class_name))
    return mat({}) + element(14, element(6, struct.pack("<II", 17, 0)) + names + metadata)


@pytest.mark.parametrize(
    ("content", "suffix", "cause"),
    [
        (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", ".mat", "damaged"),
        (mat(ARRAYS) + saved_object(b"sys")[128:], ".mat", "sys: a saved ss object.*ssdata"),
        (
            mat({"A": numpy.eye(2)}) + saved_object(b"B", b"sym")[128:],
            ".mat",
            "B: a matrix is needed, not a sym",
        ),
        (mat({"one": ARRAYS, "two": ARRAYS}), ".mat", "one and two.*--model"),
        (mat({"plant": ARRAYS | {"InputDelay": 0.5}}), ".mat", "delay"),
        (b"# Created by Octave 8\n# name: A\n", ".mat", "Octave.*'-v7'"),
        (saved_object(b"sys"), ".mat", "ssdata"),
        (saved_object(b"G"), ".mat", "ssdata"),
        (mat(ARRAYS)[:-20], ".mat", "damaged"),
        (mat({"A": 1.0})[:176] + bytes(16), ".mat", "damaged"),
        (mat({"A": [[1j]]}), ".mat", "complex"),
        (mat({"A": [[1j]]}, format="4"), ".mat", "complex"),
        (mat({"A": [[numpy.nan]]}), ".mat", "not a finite number"),
        (mat({"A": numpy.zeros((2, 2, 2))}), ".mat", "two dimensions"),
        (mat({"A": scipy.sparse.eye(5000)}), ".mat", "limit"),
        (mat({"x": 1}), ".mat", "no model was found"),
        (npz(A=numpy.array([[1]], object)), ".npz", "pickled"),
        (npz(numpy.eye(2)), ".npz", "no names"),
        (npz(A=numpy.zeros((2001, 2001))), ".npz", "limit"),
        (npz(**ARRAYS)[:-20], ".npz", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_array_refusals_say_what_to_do(read, content, suffix, cause):
    with pytest.raises(EquivcheckError, match=cause):
        read(content, suffix)


@pytest.mark.parametrize("dtype", ["f8", "f4", "f2", "i8", "u1", "?"])
def test_a_number_means_its_shortest_decimal(read, dtype):
    array = numpy.frombuffer(random.Random(1).randbytes(8 * 144), dtype)[:144].reshape(12, 12)
    array = array.view("u1") > 99 if dtype == "?" else numpy.nan_to_num(array)
    expected = StateSpace([[Fraction(str(x + 0 if dtype == "?" else x)) for x in row] for row in array])
    assert as_model(array) == read(npz(A=array), ".npz") == expected
    if dtype != "f2":
        assert read(mat({"A": array}, do_compression=True), ".mat") == expected
    if dtype in ("f8", "?"):
        assert read(mat({"A": scipy.sparse.csc_array(array)}), ".mat") == expected


def test_the_benchmark_plants(shared):
    for path in sorted((shared / "plants").glob("*.mat")):
        model, arrays = load(path), scipy.io.loadmat(path)
        for key, M in zip("ABC", model.matrices().values()):
            entries = scipy.sparse.coo_array(arrays[key])
            assert M.shape == entries.shape
            for i, j, x in list(zip(entries.row, entries.col, entries.data))[::7]:
                assert Fraction(str(M.flint[int(i), int(j)])) == Fraction(str(x))


@pytest.mark.parametrize("write", [mat, mat73])
def test_a_model_among_other_variables(read, write):
    others = {"g": 9.81, "log": numpy.zeros((3, 5000)), "title": "Plant", "options": {"P": "fast", "N": 5}}
    sparse = {"A": scipy.sparse.csc_array(ARRAYS["A"]), "D": scipy.sparse.csc_array((1, 1))}
    assert read(write(others | ARRAYS | sparse), ".mat") == PLANT
    assert read(write(others | {"run": {"plant": ARRAYS | {"Ts": 0.5}}}), ".mat") == PLANT.with_sample_time(
        0.5
    )
    assert read(write(ARRAYS | {"sample_time": "unspecified"}), ".mat").sample_time == "unspecified"
    assert read(write({"A": ARRAYS["A"], "B": numpy.zeros((2, 0))}), ".mat") == StateSpace(PLANT.A)


def test_cells_and_objects_of_version_7_3(read):
    assert read(mat73({"num": ([1], [2, 0]), "den": ([1, 1], [1, 3])}), ".mat") == RationalMatrix(
        "1/(s + 1), 2s/(s + 3)"
    )
    assert read(mat73(ARRAYS | {"when": b"datetime"}), ".mat") == PLANT
    assert read(mat73(ARRAYS | {"sys": b"ss"}), ".mat", model="A") == PLANT
    for variables in ({"G": b"tf"}, ARRAYS | {"loop": {"closed": b"zpk"}}, ARRAYS | {"all": (b"ss", b"ss")}):
        with pytest.raises(EquivcheckError, match="ssdata"):
            read(mat73(variables), ".mat")


def test_version_7_3_opens_no_other_file(read, tmp_path):
    (tmp_path / "other.mat").write_bytes(mat73({"A": 1}))
    (tmp_path / "raw").write_bytes(bytes(8))

    def link(file):
        file["A"] = h5py.ExternalLink(str(tmp_path / "other.mat"), "A")

    def outside(file):
        A = file.create_dataset("A", (1, 1), "f8", external=[(str(tmp_path / "raw"), 0, 8)])
        A.attrs["MATLAB_class"] = "double"

    for change in (link, outside):
        with pytest.raises(EquivcheckError, match="damaged"):
            read(mat73({}, change), ".mat")


def test_an_array_of_structs(read):
    plants = numpy.array([(ARRAYS["A"], [0, 1], [1, 0]), (1, 1, 1)], [(key, object) for key in "ABC"])
    assert read(mat({"plants": plants}), ".mat", model="plants(1)") == PLANT


def test_a_big_endian_file(read):
    body = struct.pack(">4I4IHH4s2I2d", 6, 8, 6, 0, 5, 8, 1, 2, 1, 1, b"P", 9, 16, 0.1, -2)
    content = b"MATLAB 5.0 MAT-file".ljust(124) + b"\1\0MI" + struct.pack(">II", 14, len(body)) + body
    assert read(content, ".mat") == Matrix([[0.1, -2]]) == Matrix(scipy.io.loadmat(io.BytesIO(content))["P"])


@pytest.mark.parametrize("layout", ["binNormal", "binTrans"])
def test_dymola(read, layout):
    packed = numpy.array([[0, 1, 0], [-0.1, -3, 1], [1, 0, 0]])
    header = ["AlinearSystem", "1.0", "plant", layout]
    variables = {"Aclass": header, "nx": 2, "ABCD": packed.T if layout == "binTrans" else packed}
    assert read(mat(variables, format="4"), ".mat") == PLANT


def test_what_numpy_and_scipy_save_of_a_model(read):
    for period in (0.1, "unspecified"):
        model = PLANT.with_sample_time(period)
        assert read(npz(**to_numpy(model)), ".npz") == model
    for kind in ("csr", "csc", "coo"):
        scipy.sparse.save_npz(stream := io.BytesIO(), scipy.sparse.coo_array(ARRAYS["A"]).asformat(kind))
        assert read(stream.getvalue(), ".npz") == StateSpace(PLANT.A)


@pytest.mark.parametrize(
    "content", [mat({"plant": ARRAYS}), mat({"A": scipy.sparse.eye(2)}), npz(**ARRAYS)], ids="123"
)
def test_a_damaged_file_gives_a_model_or_our_error(read, content):
    chance, refused = random.Random(0), 0
    for _ in range(150):
        damaged = bytearray(content)
        damaged[chance.randrange(len(content))] = chance.choice([0, 1, 5, 14, 127, 255])
        try:
            read(bytes(damaged), ".mat")
        except EquivcheckError:
            refused += 1
    assert 0 < refused < 150


@pytest.mark.parametrize("form", [numpy.array, scipy.sparse.coo_array])
@pytest.mark.parametrize(
    ("symmetry", "rows"),
    [
        ("general", [[0, 1.5, 0], [-1e-20, 0, 3]]),
        ("symmetric", [[1, 0.1, 0], [0.1, 2, 7], [0, 7, 0]]),
        ("skew-symmetric", [[0, 1, 2], [-1, 0, 3], [-2, -3, 0]]),
    ],
)
def test_matrix_market(read, form, symmetry, rows):
    content = market(form(rows), symmetry=symmetry, precision=5)
    assert read(content, ".mtx") == read(gzip.compress(content), ".gz") == as_model(rows)


def test_matrix_market_files_make_a_model_together(read, tmp_path):
    matrices = to_numpy(Descriptor(eye(2) * 2, *PLANT.matrices().values()))
    for k, pattern in enumerate(["{}.mtx", "beam.{}", "my-beam_{}.mtx.gz"]):
        folder, stream = tmp_path / str(k), io.BytesIO()
        folder.mkdir()
        with zipfile.ZipFile(stream, "w") as archive:
            for key, M in matrices.items():
                content = market(scipy.sparse.coo_array(M))
                file = folder / pattern.format(key)
                file.write_bytes(gzip.compress(content) if file.suffix == ".gz" else content)
                archive.write(file, f"beam/{file.name}")
        assert load(folder) == read(stream.getvalue(), ".zip") == as_model(matrices)
        with pytest.warns(UserWarning, match="give their folder"):
            assert load(folder / pattern.format("A")) == StateSpace(PLANT.A)


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("coordinate pattern general\n1 1 1\n1 1", "real or integer entries"),
        ("coordinate real general\n% note\n2 2 2\n1 1 5", "ends after 1 of its 2"),
        ("coordinate real general\n2 2 1\n1 1 5\n2 2 5", "line 4: the header promises 1"),
        ("coordinate real general\n2 2 1\n0 1 5", "line 3.*indices start at 1"),
        ("coordinate real general\n2 2 1\n1 1 1,5", "line 3: '1,5' is not a finite"),
        ("coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5", "one triangle"),
        ("array real symmetric\n2 3", "must be square"),
        ("array real general\n2001 1", "limit of 2000"),
        ("array real general", "2 whole numbers"),
    ],
)
def test_matrix_market_refusals(read, rest, cause):
    with pytest.raises(EquivcheckError, match=cause):
        read(f"%%MatrixMarket matrix {rest}\n", ".mtx")


def test_a_problem_of_the_suitesparse_collection(read):
    problem = {"A": ARRAYS["A"], "name": "rail", "aux": {key: ARRAYS[key] for key in ARRAYS.keys() - {"A"}}}
    assert read(mat({"Problem": problem}), ".mat") == PLANT
