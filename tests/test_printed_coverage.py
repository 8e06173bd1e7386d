"""Every numbered equation of the six papers has a verdict."""

import functools

import pytest

from yieldline.mechanisms.printed import KNOWN, REFERENCES
from yieldline.reports.checks import MATERIALS, printed_for
from yieldline.storage.declarations import NamedDeclaration, catalogue


def run(prefix, last, first=1):
    return [f"{prefix}{number}" for number in range(first, last + 1)]


def lettered(numbers, **parts):
    """With each number that the paper divides, such as n11="ab", replaced by its parts."""
    return [f"{n}{letter}" for n in numbers for letter in parts.get(f"n{n}", [""])]


NUMBERED = {
    "braestrup1979": lettered(run("", 20), n1="ab", n11="ab"),
    "braestrup1981": lettered(run("", 14), n2="ab", n6="ab", n10="ab", n13="ab"),
    "dovzhenko2016": run("", 9),
    "hoang2000": [
        *run("2.", 23),
        *run("3.", 127),
        *run("4.", 27),
        *(f"4.28{letter}" for letter in "abcdefgh"),
    ],
    "jensen1977": [
        number
        for chapter, last in {2: 10, 3: 51, 4: 20, 5: 59, 6: 33, 7: 12}.items()
        for number in run(f"{chapter}-", last)
    ],
    "nielsen1979": [*run("3.3.", 5), *run("4.1.", 9), *run("5.2.", 2), "6.1.2", "8.1"],
}
# Definitions, assumptions of the theory, fits to tests, elasticity, and what the copy lacks.
NO_CLAIM = {
    "braestrup1979": "19",
    "braestrup1981": "5",
    "dovzhenko2016": "5 7",
    "hoang2000": "2.1 2.4 2.8 2.12 2.13 3.15 3.127 4.23",
    "jensen1977": "2-2 3-1 3-2 3-20 4-13 5-1 5-2 5-40 6-2 6-3 6-4 6-5 6-6 6-31 6-32 6-33 7-7 7-12",
    "nielsen1979": "3.3.2",
}


@functools.cache
def transcribed():
    names = [*catalogue(), MATERIALS]
    return [each for name in names for each in printed_for(NamedDeclaration(name, None))]


def number_of(printed):
    """What follows a comma in a label names a part of the equation."""
    return printed.label.partition(",")[0]


@pytest.mark.parametrize("paper", NUMBERED)
def test_every_numbered_equation_has_a_verdict(paper):
    own = [each for each in transcribed() if each.source == paper]
    assert {*NUMBERED[paper]} - {*map(number_of, own)} == set()
    claimed = {number_of(each) for each in own if each.step != "none"}
    assert {*NUMBERED[paper]} - claimed == {*NO_CLAIM[paper].split()}


def test_a_formula_that_no_paper_prints_is_credited_to_none():
    assert NUMBERED.keys() <= REFERENCES.keys()
    assert {each.source for each in transcribed()} == {*REFERENCES, KNOWN}
    known = [each for each in transcribed() if each.label in ("Ingerslev", "square", "affinity")]
    assert {each.source for each in known} == {KNOWN}
