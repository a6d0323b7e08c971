import csv

from pumpbook.report import Column, Table
from pumpbook.units import US
from pumpbook.units.quantities import HEAD


def test_csv_follows_the_units_and_no_text_can_become_a_formula():
    names = ("=1+1", " @SUM(A1)", "-cmd", "+x", "a,b\n=c")
    table = Table(
        "", (Column("=Name"), Column("Head", HEAD)), tuple((name, -3.048) for name in names)
    )
    rows = list(csv.reader(table.to_csv(US).splitlines(keepends=True)))
    assert rows[0] == ["'=Name", "Head (ft)"]
    assert [row[0] for row in rows[1:]] == ["'=1+1", "' @SUM(A1)", "'-cmd", "'+x", "a,b\n=c"]
    assert {row[1] for row in rows[1:]} == {"-10"}
