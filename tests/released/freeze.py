"""Write the records in this folder. Run it with the release itself first on the path.

The records are never written again from later code: a test that fails has found a broken promise.
"""

import json
import random
from importlib import import_module
from inspect import signature
from pathlib import Path

from describing import commands, interface, public_names

import yieldline as yl
from yieldline.pipeline.running import module_of
from yieldline.storage.declarations import catalogue, load_declaration

HERE = Path(__file__).parent


def quantities(value, found):
    """Every quantity in a declaration, by its name."""
    if hasattr(value, "facts"):
        found[value.name] = value
        value = value.facts
    if hasattr(value, "free_symbols"):
        parts = [each for each in value.free_symbols if each.name not in found]
    elif isinstance(value, dict | list | tuple):
        parts = value.values() if isinstance(value, dict) else value
    else:
        parts = getattr(value, "__dict__", {}).values()
    for part in parts:
        quantities(part, found)
    return found


def loads(module, declaration):
    """[inputs, load, regime] around the typical inputs: one for each regime met, at least two."""
    declared, dice, rows = quantities(declaration, {}), random.Random(0), []
    typical = {}
    for name in signature(module.load).parameters:
        facts = declared[name.rstrip("_")].facts
        typical[name] = float(facts.typical or facts.default or 0.5)
    for attempt in range(300):
        spread = attempt and 0.3 + attempt / 100
        inputs = {
            n: float(f"{v * 3 ** dice.uniform(-spread, spread):.3g}") for n, v in typical.items()
        }
        try:
            found = module.solve(**inputs)
        except ValueError:
            continue
        if len(rows) < 2 or found.regime not in [row[2] for row in rows]:
            rows.append([inputs, float(found.load), int(found.regime)])
        if len(rows) == 4 or (attempt > 80 and len(rows) > 1):
            break
    assert rows, module
    return rows


def write(name, records):
    lines = [f"{json.dumps(key)}:{json.dumps(v, separators=(',', ':'))}" for key, v in records]
    (HERE / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def generated(name):
    module = import_module(f"yieldline.generated.{name}")
    rows = loads(module, load_declaration(name).declaration)
    return {"interface": interface(module), "fingerprint": module.FINGERPRINT, "loads": rows}


def declared(path):
    module = module_of(yl.derive(path))
    rows = loads(module, load_declaration(path).declaration)
    return {"bound": module.BOUND, "fingerprint": module.FINGERPRINT, "loads": rows}


if __name__ == "__main__":
    write("names", public_names().items())
    write("commands", commands().items())
    write("modules", [(name, generated(name)) for name in catalogue()])
    paths = sorted(HERE.glob("declarations/*.py"))
    write("declarations", [(path.stem, declared(path)) for path in paths])
