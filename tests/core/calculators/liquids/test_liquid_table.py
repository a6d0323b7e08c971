from pumpbook import calculate


def test_viscosity_comes_first_and_another_temperature_is_named():
    (table,) = calculate("liquid-table", temperature=20).solution.outcome.tables
    assert [column.title for column in table.columns[:3]] == ["Liquid", "Viscosity", "Density"]
    names = [str(row[0]) for row in table.rows]
    assert "Water" in names
    assert any("itrogen" in name and ", at " in name for name in names)
