import pytest

from validation import konishi, murakawa, nagai, takada, yoneda


@pytest.mark.parametrize(("paper", "count"), [(takada, 72), (murakawa, 13), (konishi, 8), (yoneda, 90), (nagai, 16)])
def test_printed_values_are_reproduced(paper, count):
    rows = [row for table in paper.tables() for row in table.rows]
    assert [row for row in rows if not row.agrees] == []
    assert len(rows) == count
