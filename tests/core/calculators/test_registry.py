from collections import Counter

from pumpbook.calculators.registry import all_calculators, declared_calculators


def test_no_two_calculators_share_an_id():
    counts = Counter(calculator.id for calculator in declared_calculators())
    assert [name for name, count in counts.items() if count > 1] == []


def test_every_calculator_of_a_module_is_found():
    assert {"npsh-available", "suction-lift", "submergence"} <= set(all_calculators())
