"""A file gives the right numbers, or an error that says where and why."""

import gzip
import io
import subprocess
import sys
import zipfile

import numpy as np
import pytest

import pedagogy_lib as mc

CLEAN = [[1, 3], [2.5, 4]]


def read(content, names=("x", "y"), **options):
    content = content.encode() if isinstance(content, str) else content
    return mc.read_columns(io.BytesIO(content), names, **options).tolist()


def test_every_kind_of_source_is_read_and_left_as_it_was(tmp_path):
    path, content = tmp_path / "mes données.csv", b"\xef\xbb\xbfx,y\r\n1,2.5\r\n3,4\r\n"
    path.write_bytes(content)
    with (
        path.open("r+b") as binary,
        path.open(encoding="utf-8") as text,
        path.open(encoding="cp1252") as windows,
    ):
        for source in (path, str(path), binary, text, windows, io.StringIO(content.decode())):
            x, y = mc.read_columns(source, ["x", "y"])
            assert [x.tolist(), y.tolist()] == CLEAN and x.dtype == np.float64
        assert not binary.closed
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == content


def test_a_stream_that_comes_in_pieces_is_read_to_its_end():
    class Trickle(io.BytesIO):
        def read(self, size):
            return super().read(min(size, 3))

    assert mc.read_columns(Trickle(b"x,y\n1,2.5\n3,4\n"), ["x", "y"]).tolist() == CLEAN


@pytest.mark.parametrize(
    "content",
    [
        b"y , x ,note\n2.5, 1,\n4,3,caf\xe9\n",
        "x;y\n1;2,5\n3;4\n",
        "x\ty\n1\t2,5\n3\t4\n",
        "x|y\n1|2.5\n3|4\n",
        'x,y\n1,"2,5"\n3,4\n',
        '"x";"y"\n"1";"2,5"\n"3";"4"\n',
        "sep=;\nx;y\n1;2,5\n3;4\n",
        "sep=:\nx:y\n1:2.5\n3:4\n",
        "Results, day 2; room 4\n\nx,y\n1,2.5\n3,4\n",
        "\n\n;;\nx;;\n;x;y\n;1;2,5\n;3;4\n",
        "X,Y\n1,2.5\n3,4\n",
        "X,x,y\n9,1,2.5\n9,3,4\n",
        "x,y,z,z\n1,2.5,0,0\n3,4,0,0\n",
        "x,y\n1,2.5,\n3,4,\n",
        "x,y,\n1,2.5,checked\n3,4,\n\n\n",
        "x,y,note\n1,2.5\n3,4,late\n",
        "x,y\r1,2.5\r3,4\r",
        'x,"a\nb",y\n1,"c,\n""d""",2.5\n3,5" disc,4\n',
        "x\u00a0,y\n\u00a01,2.5\u00a0\n+3,.4E1\n",
        "x,y\n１,２．５\n3,4\n\x1a",
        "x;y\n$1;2,50 €\n$3;4\u00a0€\n",
        "kind,x,y\ntotal,1,2.5\ntotal,3,4\n",
        "state,x,y\nND,1,2.5\nSD,3,4\n",
    ],
)
def test_an_ordinary_export_needs_no_options_and_no_notice(content, capsys):
    assert read(content) == CLEAN
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((e, "débit") for e in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "mac_roman")),
        ("cp1252", "coût €"),
        ("cp850", "Größe"),
        ("cp1250", "stężenie"),
        ("cp1251", "скорость"),
        ("cp1253", "ταχύτητα"),
        ("cp932", "濃度"),
    ],
)
def test_the_encoding_is_found(encoding, name):
    assert read(f"x;{name}\r\n1;2,5\r\n3;4\r\n".encode(encoding), ["x", name]) == CLEAN


@pytest.mark.parametrize(
    ("content", "expected", "notice"),
    [
        ("x\n1,5\n2\n−3,25\n", [1.5, 2, -3.25], ""),
        ("x,y\n1.234,0\n500,0\n", [1.234, 500], ""),
        ("x;y\n1,234;0\n0,125;0\n", [1.234, 0.125], ""),
        ("x;y\n1,234E+03;0\n", [1234], ""),
        ('x,y\n"1,234.5",0\n"-$1,000,000",0\n', [1234.5, -1e6], ""),
        ("x;y\n1.234,5;0\n1\u202f000;0\n2'000;0\n", [1234.5, 1000, 2000], ""),
        ('x,y\n"1,234",0\n2.5,0\n', [1234, 2.5], "read as 1234, since row 3 has '2.5'"),
        ("x\n1.234\n2.345\n", [1.234, 2.345], "read as 1.234"),
        ("x\ty\n1.234\t0\n2.345\t0\n", [1.234, 2.345], "read as 1.234"),
        ("x\n1\n\n5\n", [1, 5], "gap: [3]"),
        ("x\n1\n2\n3\n", [1, 2, 3], "Row 4 is the sum"),
    ],
)
def test_numbers_are_read_as_meant(content, expected, notice, capsys):
    assert read(content, ["x"]) == [expected]
    printed = capsys.readouterr().out
    assert notice in printed and bool(notice) == bool(printed)


@pytest.mark.parametrize("options", [{}, {"sep": ";"}, {"sep": ";", "decimal": ","}])
def test_a_thousand_is_never_one(options, capsys):
    assert read("c;r\n500;1,1\n1.000;2,4\n", ["c", "r"], **options) == [[500, 1000], [1.1, 2.4]]
    assert "Row 3 has '1.000' under c. It is read as 1000" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("x,y\n1,2.5\n7,\n\n ,8\n3,4\n,\n", "4 row(s) with a gap: [3, 4, 5, 7]"),
        ("x,y\n1,2.5\nNA,1\n1,#N/A\nnan,1\n3,4\n", "gap: [3, 4, 5]"),
        ("x,y\n1,2.5\n3,4\nSource: the lab\n", "gap: [4]"),
        ("n,x,y\na,1,2.5\nb,3,4\nTotal,4,6.5\n", "row 4, which is the total"),
        ("n,x,y\na,1,2.5\nb,3,4\nc,3,\nTotal:,7,6.5\n", "row 5, which is the total"),
    ],
)
def test_gaps_and_totals_are_left_out_with_a_notice(content, notice, capsys):
    assert read(content) == CLEAN
    assert notice in capsys.readouterr().out


@pytest.mark.parametrize("label", ["Total", "Итого", ""])
def test_a_total_is_known_by_its_sums(label, capsys):
    content = f"n,x,y\na,1,3.2\nb,2,5.1\nc,4,7.1\n{label},7,15.4\n"
    assert read(content) == [[1, 2, 4], [3.2, 5.1, 7.1]]
    assert "row 5, which is the total" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,y\n1,3,21\n", "Row 2 has more fields than the header"),
        ("x,y,note\n1,2,\n1,3,21,\n", "Row 3 has more fields"),
        ("x;y\n1;1,1\n3;none\n", r"Row 3 has 'none' under y.*na_values=\['none'\]"),
        ("x,y\n1,2\n,\n3,<0.1\n", "Row 4 has '<0.1' under y"),
        ('Title\n\nx,y,n\n1,2,"a\nb"\n3,?,c\n', r"Row 5 has '\?'"),
        ("sep=;\nx;y\n1;-\n", "Row 2 has '-'"),
        *(
            (f"x;y\n1;{cell}\n", "Row 2 has .* not a plain number")
            for cell in ("inf", "1e999", "10²", "1_0", "(5)", "5-", "1 2", "2 mg", "TRUE", "$5€")
        ),
        ("x,y\nmM,µmol/s\n1,2\n", "Row 2 has 'mM' under x.*units"),
        ("x,y\n1,12%\n", "'12%' under y.*per cent"),
        *(
            (f"x;y\n1;{d}\n", "a date")
            for d in ("2024-01-02", "01.02.2024", "3-Jan", "1/2", "9:30")
        ),
        ("x,y\n1,$2\n3,€4\n", "Row 3 .* another currency"),
        ("x;y\n1;2,5\n3;4.5\n", "Row 3 has '4.5' under y, but row 2 has '2,5'"),
        ('x,y\n1,"1,234"\n', "Row 2 has '1,234' under y, which may mean 1234 or 1.234.*decimal="),
        ("x;y\n1;1.234\n", "may mean 1.234 or 1234"),
        ("x\ty\n500\t1\n1.000\t2\n", "Row 3 .* may mean 1 or 1000"),
        ('x,y\n1.234,"2,5"\n', "may mean 1.234 or 1234"),
        ("x,y,x\n1,2,3\n", r"'x' in columns \[1, 3\]"),
        ("Title\nx;z\n1;2\n", r"no column 'y': row 2 has \['x', 'z'\]"),
        ('x,y,n\n1,2,a\n3,4,"b\n5,6,"c"\n', "Row 3 has a quotation mark"),
        ('x,y,n\n1,2,"a\n3,4,b\n', "Row 2 has a quotation mark"),
        ("n,x,y\na,1,2\nb,3,4\nMean,2,3\n", "Row 4 begins with 'Mean'"),
        ("n,x,y\na,1,2\nA Total,1,2\nb,3,4\n", "Row 3 begins with 'A Total'"),
        ("x,y\n1,2\n\nx,y\n3,4\n", "Row 4 has 'x'"),
        ("x,y\n1,\n", "No row"),
        ("x,y\n", "No row"),
        ("", "empty"),
    ],
)
def test_a_doubtful_table_is_explained(content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_one_column_does_not_serve_for_two_names():
    with pytest.raises(ValueError, match="no column 'T'"):
        read("t,y\n1,2\n", ["t", "T"])


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("x;y\n1;2,5\n3;4\n", {"sep": ";", "decimal": ","}),
        ("x;y\n1,000;2,500\n3;4\n", {"thousands": "."}),
        ("x:y\n1:2.5\n3:4\n", {"delimiter": ":"}),
        ('\t"x"   "y"\n1\t2.5\n  3  4 \n', {"sep": r"\s+"}),
        ("x,y\n8,9\nx,y\n1,2.5\n3,4\n", {"skiprows": 2}),
        ("x,y\n8,9\nx,y\n1,2.5\n3,4\n", {"header": 2}),
        ("x,y\nmM,s\n1,2.5\n3,4\n", {"skiprows": [1]}),
        ("x,y\nmM,s\n1,2.5\n3,4\n", {"skiprows": lambda i: i == 1}),
        ("sep=;\nx;y\n1;2,5\n3;4\n", {"skiprows": 1}),
        ("x,y\n1,2.5\n3,4\n5,6\n", {"nrows": 2}),
        ("x,y\n1,2.5\n3,4\n5,6\n", {"skipfooter": 1, "engine": "python"}),
        ("# x,y\nx,y\n1,2.5 # a, b\n3,4\n", {"comment": "#"}),
        ("x,y\n1,2.5\n5,-\n6,-999.0\n3,4\n", {"na_values": ["-", -999]}),
        ("x,y\n1,2.5\n5,1\n3,4\n", {"na_values": {"y": 1}}),
        ("x,y,n\n1,2.5,'a,b'\n3,4,c\n", {"quotechar": "'", "usecols": ["x", "y"]}),
        ('x,y,n\n1,2.5,"\n3,4,"\n', {"quoting": 3}),
        ("x,y\n1,2.5\n3,4\n".encode("cp037"), {"encoding": "cp037"}),
    ],
)
def test_options_mean_what_they_do_in_pandas(content, options):
    assert read(content, **options) == CLEAN


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a\nb\nx,y\n# c\n1,z\n", {"skiprows": 2, "comment": "#"}, "Row 5 has 'z'"),
        ("x y z\n1 2 3\n4 6\n", {"sep": r"\s+"}, "Row 3 has fewer fields"),
        ("x;y\n1;2,5\n", {"thousands": ","}, "Row 2 has '2,5'.*given as '.'"),
        ("x,y\n1,NA\n", {"keep_default_na": False}, "Row 2 has 'NA'"),
        (b"x,y\n1,\xe9\n", {"encoding": "utf-8"}, "Cannot read the file as text"),
        ("x,y\n1,2\n", {"encoding": "excel"}, "unknown encoding"),
        ("x,y\n1,2\n", {"decimal": ";"}, "decimal is ';'"),
        ("x,y\n1,2\n", {"decimal": ",", "thousands": ","}, "thousands is ','"),
        ("x,y\n1,2\n", {"sep": "**"}, "regular expression"),
        ("x,y\n1,2\n", {"on_bad_lines": "skip"}, "no option 'on_bad_lines'"),
    ],
)
def test_options_hide_no_fault(content, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        read(content, **options)


def test_a_binary_file_is_refused():
    workbook = io.BytesIO()
    with zipfile.ZipFile(workbook, "w") as archive:
        archive.writestr("sheet.xml", "\nx,y\n1,2\n")
    noise = np.random.default_rng(1).bytes(5000)
    for content in (workbook.getvalue(), gzip.compress(b"x,y\n1,2\n"), b"\xd0\xcf\x11\xe0", noise):
        with pytest.raises(ValueError, match=r"not text.*CSV UTF-8"):
            read(content)


def test_wrong_arguments_are_explained(tmp_path):
    for source in (tmp_path / "absent.csv", tmp_path, "x,y\n1,2\n"):
        with pytest.raises(ValueError, match="Give the path of a CSV file"):
            mc.read_columns(source, ["x"])
    with pytest.raises(TypeError, match="source is None"):
        mc.read_columns(None, ["x"])
    for names in ("xy", {"x", "y"}, [], [0], None):
        with pytest.raises(TypeError, match="list of headings"):
            read("x,y\n1,2\n", names)


def test_the_limits_are_enforced():
    largest = b"x,y\n1,2.5\n3,4".ljust(10_000_000, b"\n")
    assert read(largest) == CLEAN
    with pytest.raises(ValueError, match="limit of 10 MB"):
        read(largest + b"\n")
    for content in ("x,y" + "," * 1999, "x,y" + "," * 999 + "\n1,2" * 1000):
        with pytest.raises(ValueError, match="1,000,000 cells in 2,000 columns"):
            read(content, sep=",")


def test_pandas_is_not_imported_before_the_first_call():
    code = "import sys, pedagogy_lib as mc; mc.read_columns; sys.exit('pandas' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
