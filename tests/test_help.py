"""Each public name's help() gives every argument, and an example that runs."""

import doctest
import inspect
import re
import typing
from importlib.metadata import version

import pytest

import yieldline as yl


def documented():
    found = {name: getattr(yl, name) for name in yl.__all__}
    for name, owner in list(found.items()):
        for member, each in inspect.getmembers(owner, inspect.isroutine):
            is_ours = (getattr(each, "__module__", None) or "").startswith("yieldline")
            if is_ours and not member.startswith("_") and name != "Derivation":
                found.setdefault(each.__qualname__, each)
    return found


DOCUMENTED = documented()
# Users do not make these by calling them.
RECORDS = ("Derivation", "Printed", "InputError", "DerivationError")


def arguments(thing):
    for each in inspect.signature(thing).parameters.values():
        yield each.name
        if typing.get_origin(each.annotation) is typing.Unpack and each.name != "options":
            yield from typing.get_args(each.annotation)[0].__annotations__


@pytest.mark.parametrize("name", sorted({*DOCUMENTED} - {*RECORDS}))
def test_help_names_every_argument(name):
    words = set(re.findall(r"`(\w+)", DOCUMENTED[name].__doc__))
    assert set(arguments(DOCUMENTED[name])) - words - {"self"} == set()


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_example_in_help_runs(name):
    example = doctest.DocTestParser().get_doctest(DOCUMENTED[name].__doc__, {}, name, None, None)
    assert any(each.want for each in example.examples)
    report = []
    assert not doctest.DocTestRunner().run(example, out=report.append).failed, "".join(report)


def test_the_version_is_that_of_the_package():
    assert yl.__version__ == version("yieldline")
