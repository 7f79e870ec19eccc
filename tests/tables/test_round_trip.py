"""Numbers that are written out come back exactly, or are refused."""

import csv
import io

from hypothesis import given
from hypothesis import strategies as st

import pedagogy_lib as mc
from tests.independent import QUICK

FLOATS = st.floats(allow_nan=False, allow_infinity=False)
NOTES = st.text(',;\t|"\n aé1', max_size=8)
SEPARATORS = st.sampled_from(",;\t|")
MARKS = st.sampled_from(".,")


def saved(rows, sep, end="\r\n", encoding="utf-8"):
    file = io.StringIO()
    csv.writer(file, delimiter=sep).writerows(rows)
    return io.BytesIO(file.getvalue().replace("\r\n", end).encode(encoding))


@QUICK
@given(
    st.lists(st.tuples(FLOATS, NOTES, st.none() | FLOATS), max_size=8),
    SEPARATORS,
    MARKS,
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.lists(st.sampled_from([[], ["A title"], ["", "", ""]]), max_size=3),
)
def test_any_floats_in_any_dialect(data, sep, mark, end, encoding, above):
    data = [*data, (0.5, "", -0.25)]  # this row shows the decimal mark

    def written(number):
        return "" if number is None else repr(number).replace(".", mark)

    rows = [*above, ["A", "note", "débit"], *([written(a), n, written(b)] for a, n, b in data)]
    b, a = mc.read_columns(saved(rows, sep, end, encoding), ["débit", "a"])
    assert list(zip(a, b, strict=True)) == [(a, b) for a, _, b in data if b is not None]


@QUICK
@given(st.lists(st.integers(-(10**5), 10**5) | st.integers(0, 10**8), min_size=1), MARKS)
def test_grouped_thousands_are_right_or_refused(numbers, group):
    rows = [["n", "other"], *([f"{n:,}".replace(",", group), 0] for n in numbers)]
    assert mc.read_columns(saved(rows, ";"), ["n"], thousands=group).tolist() == [numbers]
    try:
        assert mc.read_columns(saved(rows, ";"), ["n"]).tolist() == [numbers]
    except ValueError as error:
        assert "may mean" in str(error) and max(map(abs, numbers)) < 10**6
