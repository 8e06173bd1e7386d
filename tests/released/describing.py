"""What the tests compare with a release, as JSON holds it."""

import dataclasses
import inspect

import typer

import yieldline
from yieldline import empirical
from yieldline.cli import app


def arguments(function):
    """Each argument in order, as "KIND name" or "KIND name=default"."""
    return [
        f"{each.kind.name} {each.name}" + f"={each.default!r}" * (each.default is not each.empty)
        for each in inspect.signature(function).parameters.values()
    ]


def public_names():
    """The arguments of each function, class and method. None for what cannot be called."""
    found = {f"empirical.{name}": getattr(empirical, name) for name in empirical.__all__}
    for name in yieldline.__all__:
        found[name] = owner = getattr(yieldline, name)
        if inspect.isclass(owner) and not issubclass(owner, Exception):
            members = [each for each in dir(owner) if not each.startswith("_")]
            found |= {f"{name}.{each}": getattr(owner, each) for each in members}
    return {
        name: arguments(value) if _takes_arguments(value) else None for name, value in found.items()
    }


def _takes_arguments(value):
    if inspect.isclass(value):
        return not issubclass(value, Exception)
    return inspect.isroutine(value) and callable(value)


def commands():
    """Each command's positional arguments in order, and its options by their flags."""
    found = {}
    for name, command in typer.main.get_command(app).commands.items():
        found[name] = {"arguments": [], "options": {}}
        for each in command.params:
            facts = {"required": each.required, "default": each.default, "count": each.nargs}
            if each.param_type_name == "argument":
                found[name]["arguments"].append(facts)
            else:
                facts |= {"is_flag": each.is_flag, "repeats": each.multiple}
                found[name]["options"] |= dict.fromkeys(each.opts + each.secondary_opts, facts)
    return found


def interface(module):
    functions = [name for name in module.__all__ if inspect.isfunction(getattr(module, name))]
    (takes,) = {tuple(arguments(getattr(module, name))) for name in functions}
    return {
        "names": list(module.__all__),
        # The same for every function.
        "arguments": list(takes),
        "fields": [each.name for each in dataclasses.fields(module.Solution)],
        "bound": module.BOUND,
        "dimensions": {
            name: each if isinstance(each, str) else list(each)
            for name, each in module.DIMENSIONS.items()
        },
    }
