"""A paged list is held against a plain one."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.sheets import paging
from common.sheets.grid import Shown
from common.sheets.paging import Paged
from common.tables.blocks import Record

PLACES = st.integers(-12, 12)
STEPS = st.tuples(
    st.sampled_from(["append", "pop", "insert", "assign", "splice", "slice"]), PLACES, PLACES
)


def changed(rows, step, first, last):
    row = Record(first, [last])
    if step == "append":
        rows.append(row)
    elif step == "insert":
        rows.insert(abs(first), row)
    elif step == "splice":
        rows[first:last] = [row]
    elif step == "slice":
        return rows[first:last]
    elif rows and step == "pop":
        rows.pop()
    elif rows:
        rows[first % len(rows)] = row
    return rows


@given(st.integers(0, 14), st.lists(STEPS, max_size=8))
def test_it_behaves_as_a_list(count, steps):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(paging, "PAGE_ROWS", 3)
        plain = [Record(number, [str(number)]) for number in range(count)]
        paged = Paged(Record, plain)
        for step in steps:
            plain, paged = changed(plain, *step), changed(paged, *step)
            assert list(paged) == plain
            assert [each.number for each in reversed(paged)] == [e.number for e in plain[::-1]]


def test_a_formatted_number_keeps_its_value_and_unit():
    rows = Paged(tuple, [(Shown("250 kW", Decimal(250), "kW"),)] * (paging.PAGE_ROWS + 1))
    [cell] = rows[0]
    assert (cell, cell.number, cell.unit) == ("250 kW", 250, "kW")
