"""Seeded random declarations, as the text of a file: `python benchmarks/declarations.py SEED`.

Blocks, spirals, fans, slabs and frames, with loads and bars anywhere, with and without labels,
with variables that reach edges, and with competitors. From the seed RICH on they also have loads
that vary, couples, walls, regions, beams, free blocks and an unknown. From the seed SECTIONS on,
slabs and frames have sections, and slabs may have deflected. No load is worked out here.
"""

import random
import re
import sys

RICH, SECTIONS = 300, 1000
HEAD = """\
from sympy import Rational as R, cot, oo, pi, sqrt, tan

import yieldline as yl

a, b = yl.length("a", "size along x", typical=6), yl.length("b", "size along y", typical=4)
t = yl.length("t", "thickness", typical=1)
P, G = yl.force("P", "live force"), yl.force("G", "dead force", at_least=0, typical=10)
p, g = yl.stress("p", "live pressure"), yl.stress("g", "dead pressure", at_least=0, typical=1)
w = yl.quantity("w", "dead line load", force=1, length=-1, at_least=0, typical=2)
q = yl.quantity("q", "live line load", force=1, length=-1)
"""
SLAB = 'm, n = yl.force("m", "sagging", typical=40), yl.force("n", "hogging", typical=30)\n'
FRAME = 'M, N = (yl.quantity(s, "moment", force=1, length=1, typical=90) for s in "MN")\n'
SOIL = """\
c, T = yl.stress("c", "cohesion", typical=20), yl.force("T", "yield force", typical=30)
gamma = yl.quantity("gamma", "weight", force=1, length=-3, at_least=0, typical=2)
cone = yl.YieldCondition("cone", lambda u, v, s: [
    sqrt((u - v) ** 2 + (v - s) ** 2 + (s - u) ** 2) + (u + v + s) / 2 <= c
])
"""
SECTION = """\
h, f_c = yl.length("h", "depth", typical=0.2), yl.stress("f_c", "strength", typical=30000)
T = yl.quantity("T", "yield force", force=1, length=-1, typical=300)
delta = yl.length("delta", "deflection", at_least=0, typical=0.1)
"""


class Writer:
    """Each family adds its symbols to `lines`, and gives the arguments of one mechanism or more."""

    def __init__(self, seed: int) -> None:
        self.chance = random.Random(seed)
        self.pick, self.lines = self.chance.choice, [HEAD]
        self.labels = self.pick(["none", "none", "shared", "own"])
        self.is_rich = seed >= RICH

    def with_sections(self, way: str) -> str:
        """A slab or a frame with sections in place of its yield moments."""
        if SECTION not in self.lines:
            concrete = self.pick(["f_c", "f_c", "yl.SquareLocus(f_c, f_c / 20)"])
            top = self.pick(
                ["", "yl.Layer(F / 2, at=h / 8)", "yl.Layer(F, at=h / 8, tension_only=True)"]
            )
            bars = f"[yl.Layer(F, at={self.pick(['h', '7 * h / 8'])}), {top}]"
            section = f"yl.Section(depth=h, concrete={concrete}, bars={bars}"
            self.lines += [
                SECTION,
                f"F = T\nplate = {section})",
                f"F = T * b\nrib = {section}, width=b)",
            ]
        membrane = self.pick(["", ", deflection=delta", ", deflection=delta, restrained=True"])
        way = re.sub(r"sagging=(m|\(m, m / 2\)), hogging=n", f"section=plate{membrane}", way)
        return re.sub(r"moment=M(, hogging=M / 2)?\)", "section=rib)", way)

    def rich(self, share: float = 0.35) -> bool:
        return self.is_rich and self.maybe(share)

    def varying(self) -> str:
        if not self.rich():
            return ""
        profile = self.pick(["x / a", "1 - y / b / 2", "1 + x * y / (a * b)", "(x / a) ** 2"])
        return f", varying=lambda x, y: {profile}"

    def moves(self, stated: str) -> str:
        return '"free"' if self.rich(0.7) else stated

    def steel_across(self) -> list[str]:
        if not self.rich():
            return []
        way = self.pick(["(1, 0)", "(0, 1)", "(1, 1)"])
        return [self.call("SmearedSteel", f"ratio=R(1, 99), yield_stress=9 * c, direction={way}")]

    def maybe(self, share: float = 0.5) -> bool:
        return self.chance.random() < share

    def part(self, size: str, low: int = 1, high: int = 22) -> str:
        """A share of a size, in 23rds, which no corner has."""
        return f"{self.chance.randint(low, high)} * {size} / 23"

    def place(self, size: str) -> str:
        """A share of a size, or else an input of its own, which may even pass that size."""
        if self.maybe(0.7) or any(line.startswith("s =") for line in self.lines):
            return self.part(size)
        self.symbol("s", self.pick([f"between=(0, {size})", "typical=1"]))
        return "s"

    def symbol(self, name: str, limits: str, kind: str = "length") -> None:
        self.lines.append(f'{name} = yl.{kind}("{name}", "{kind}", {limits})')

    def call(self, kind: str, arguments: str) -> str:
        label = {"shared": "part", "own": f"part {self.chance.randrange(999)}"}.get(self.labels)
        return f"yl.{kind}({arguments}{f', label={label!r}' if label else ''})"

    def some(self, *makers) -> list[str]:
        return [self.pick(makers)() for _ in range(self.pick([0, 1, 1, 1, 2]))]

    # Slabs.

    def edge(self) -> str:
        return self.pick(['"simple"', '"simple"', '"clamped"', "yl.Clamped(n / 2)"])

    def slab(self, edges: list[str], more: str = "") -> str:
        steel = self.pick(["m", "m", "(m, m / 2)"])
        corners = "[(0, 0), (a, 0), (a, b), (0, b)]"
        if self.rich():
            x, y = self.part("a"), self.pick(["b", self.part("b")])
            own = self.pick(["sagging=2 * m", "sagging=m / 2", "hogging=0", "hogging=2 * n"])
            more += f", regions=[yl.Region([(0, 0), ({x}, 0), ({x}, {y}), (0, {y})], {own})]"
        edges = ['"symmetry"' if e == '"free"' and self.rich(0.2) else e for e in edges]
        slab = f"yl.Slab({corners}, edges=[{', '.join(edges)}], sagging={steel}, hogging=n{more})"
        if self.rich(0.25) and "openings" not in more:
            y = self.part("b", 13)
            slab += f", yl.Member((0, {y}), (a, {y}), moment=m * b / 3, hogging=n * b / 3)"
        return slab

    def on_slab(self, is_live: bool, is_fixed: bool = False) -> str:
        force, line, pressure = ("P", "q", "p") if is_live else ("G", "w", "g")
        kind = self.pick(["force", "force", "line", "patch", "all", "all"])
        if kind == "force" and self.rich():
            at = f"({self.part('a')}, {self.part('b')})"
            return self.call("Couple", f"{force} * b, at={at}, axis=(1, 2)")
        if kind == "force":
            x = self.part("a") if is_fixed else self.place("a")
            return self.call("Force", f"{force}, at=({x}, {self.part('b')})")
        x_0, x_1 = self.part("a", 1, 10), self.part("a", 12, 22)
        y_0, y_1 = self.part("b", 1, 10), self.part("b", 12, 22)
        if kind == "line":
            along = f"along=[({x_0}, {y_0}), ({x_1}, {y_0})]"
            return self.call("LineLoad", f"{line}, {along}{self.varying()}")
        patch = f", on=[({x_0}, {y_0}), ({x_1}, {y_0}), ({x_1}, {y_1}), ({x_0}, {y_1})]"
        return self.call("Pressure", pressure + patch * (kind == "patch") + self.varying())

    def one_way(self) -> list[str]:
        def strip(start: str, end: str) -> str:
            return self.call("Panel", f"[({start}, 0), ({end}, 0), ({end}, b), ({start}, b)]")

        hole = "[(a / 7, b / 4), (2 * a / 7, b / 4), (2 * a / 7, b / 2), (a / 7, b / 2)]"
        ends = [self.edge(), self.pick([self.edge(), self.edge(), '"free"'])]
        more = f", openings=[{hole}]" * self.maybe(0.2)
        if self.rich():
            ends[0], more = '"free"', f"{more}, walls=[[(a, 0), (a, b)]]"
        slab = self.slab(['"free"', ends[0], '"free"', ends[1]], more)
        loads = ", ".join(
            [*self.some(lambda: self.on_slab(False))[:1], f"load={self.on_slab(True)}"]
        )
        self.symbol("x", "between=(0, a)")
        self.symbol("e", "between=(0, a / 2)")
        moving = f"{strip('0', 'x')}, {strip('x', 'a')}, {loads}, minimise_over=[x]"
        inner = f"{strip('e', 'a / 2')}, {strip('a / 2', self.pick(['a', 'a - e']))}"
        found = [
            f"{slab}, {inner}, yl.Panel.rest(), {loads}" + ", minimise_over=[e]" * self.maybe(0.8)
        ]
        found += [f"{slab}, {moving}"] * (ends[1] != '"free"')
        both = len(found) > 1 and "minimise_over=[e]" in found[0] and self.maybe(0.3)
        return found if both else [self.pick(found)]

    def roof(self) -> list[str]:
        self.symbol("x", "between=(0, a / 2)")
        left, right = "(x, b / 2)", "(a - x, b / 2)"
        outlines = [
            f"(0, 0), (a, 0), {right}, {left}",
            f"(a, 0), (a, b), {right}",
            f"(a, b), (0, b), {left}, {right}",
            f"(0, b), (0, 0), {left}",
        ]
        panels = ", ".join(self.call("Panel", f"[{each}]") for each in outlines)
        live = self.pick([self.call("Pressure", "p"), self.on_slab(True, is_fixed=True)])
        dead = "".join(f"{each}, " for each in self.some(lambda: self.call("Pressure", "g"))[:1])
        slab = self.slab([self.edge() for _ in range(4)])
        return [f"{slab}, {panels}, {dead}load={live}, minimise_over=[x]"]

    def corner(self) -> list[str]:
        """A line from the supported corner to either free edge, or one across a free corner."""
        slab = self.slab([self.edge(), '"free"', '"free"', self.edge()])
        self.symbol("x", "between=(0, a)")
        self.symbol("y", "between=(0, b)")
        live = self.pick(["yl.Pressure(p)", self.call("Force", "P, at=(a, b)")])
        loads = "".join(f"{e}, " for e in self.some(lambda: self.call("Force", "G, at=(a, b)"))[:1])
        options = [
            ("yl.Panel([(0, 0), (x, b), (0, b)]), yl.Panel([(0, 0), (a, 0), (a, b), (x, b)])", "x"),
            ("yl.Panel([(0, 0), (a, 0), (a, y)]), yl.Panel([(0, 0), (a, y), (a, b), (0, b)])", "y"),
            ("yl.Panel([(x, b), (a, b / 3), (a, b)]), yl.Panel.rest()", "x"),
        ]
        chosen = self.chance.sample(options, self.pick([1, 2]))
        return [f"{slab}, {each}, {loads}load={live}, minimise_over=[{x}]" for each, x in chosen]

    def slab_fan(self) -> list[str]:
        kind = self.pick(["circle", "circle", "endless", "rectangle", "edge"])
        centre = {"rectangle": "(a / 3, b / 2)", "edge": "(a / 2, 0)"}.get(kind, "(0, 0)")
        slab = {
            "circle": f"yl.Slab(radius=a, edges={self.edge()}, sagging=m, hogging=n)",
            "endless": "yl.Slab(sagging=m, hogging=n)",
            "rectangle": self.slab([self.edge() for _ in range(4)]),
            "edge": self.slab(['"free"', *(self.edge() for _ in range(3))]),
        }[kind]
        self.symbol("r", "between=(0, a)")
        fan = self.call("Panel.fan", f"{centre}, r" + ", between=(0, pi)" * (kind == "edge"))
        live = self.pick([self.call("Force", f"P, at={centre}"), self.call("Pressure", "p")])
        off_centre = f"G, at=({centre}[0] + {self.part('a', 1, 5)}, {centre}[1])"
        dead = self.some(lambda: self.call("Force", off_centre), lambda: "yl.Pressure(g)")[:1]
        dead = (
            [self.on_slab(False, True)] if kind in ("rectangle", "edge") and self.rich() else dead
        )
        if self.rich(0.2):
            slab = self.slab(['"symmetry"'] * 4, ", columns=[(a / 3, b / 2)]")
            fan, live, dead = "yl.Panel.fan((a / 3, b / 2), r)", "yl.Pressure(p)", []
        return [
            ", ".join([slab, fan, "yl.Panel.rest()", *dead, f"load={live}", "minimise_over=[r]"])
        ]

    # Frames.

    def on_beam(self, is_live: bool, height: str) -> str:
        if self.rich(0.2):
            size = "P" if is_live else "G"
            return self.call("Couple", f"{size} * a / 9, at=({self.part('a')}, {height})")
        if self.maybe(0.6):
            return self.call(
                "Force", f"{'P' if is_live else 'G'}, at=({self.place('a')}, {height})"
            )
        ends = self.pick([("0", "a"), (self.part("a", 1, 10), self.part("a", 12, 22))])
        along = f"along=[({ends[0]}, {height}), ({ends[1]}, {height})]"
        return self.call("LineLoad", f"{'q' if is_live else 'w'}, {along}{self.varying()}")

    def beam(self) -> list[str]:
        """Of two members, on two or three supports."""
        joint = self.pick(["a / 2", "a / 3"])
        hogging = self.pick(["", ", hogging=M / 2"])
        members = f"yl.Member((0, 0), ({joint}, 0), moment=M{hogging}), "
        members += f"yl.Member(({joint}, 0), (a, 0), moment={self.pick(['M', 'N', 'M / 2'])})"
        supports, hinges = self.pick(
            [
                ("pinned=[(0, 0)], rollers=[(a, 0)]", []),
                ("fixed=[(0, 0)], rollers=[(a, 0)]", ["0"]),
                ("fixed=[(0, 0), (a, 0)]", ["0", "a"]),
            ]
        )
        self.symbol("x", f"between=(0, {self.pick(['a', joint])})")
        loads = [
            *self.some(lambda: self.on_beam(False, "0"))[:1],
            f"load={self.on_beam(True, '0')}",
        ]
        fixed = [
            f"yl.Frame({members}, {supports})",
            *(self.call("Hinge", f"({h}, 0)") for h in hinges),
        ]
        moving = ", ".join([*fixed, self.call("Hinge", "(x, 0)"), *loads, "minimise_over=[x]"])
        other = ", ".join([*fixed, self.call("Hinge", "(3 * a / 4, 0)"), *loads])
        return self.pick([[moving], [moving], [other], [moving, other]])

    def portal(self) -> list[str]:
        corners = ["(0, 0)", "(0, b)", "(a, b)", "(a, 0)"]
        moments = ["M", self.pick(["M", "N", "2 * M"]), "M"]
        members = [
            f"yl.Member({corners[n]}, {corners[n + 1]}, moment={moments[n]})" for n in range(3)
        ]
        feet = self.pick(["fixed", "pinned"])
        at = self.part("a")
        places = [
            *corners[1:3],
            f"({at}, b)",
            *([corners[0], corners[3]] if feet == "fixed" else []),
        ]
        wind = self.call(
            "Force", f"{self.pick(['P / 2', 'G'])}, at=(0, {self.part('b')}), direction=(1, 0)"
        )
        live = [
            self.call("Force", f"P, at=({self.pick([at, self.part('a')])}, b)"),
            *[wind] * ("P /" in wind),
        ]
        parts = [f"yl.Frame({', '.join(members)}, {feet}=[(0, 0), (a, 0)])"]
        parts += [*(self.call("Hinge", place) for place in places), *[wind] * ("P /" not in wind)]
        return [f"{', '.join(parts)}, load=[{', '.join(live)}]"]

    # Blocks.

    def buried(self, x: str, y: str) -> str:
        """A force or a short line load, at or beside a point."""
        direction = self.pick(["(0, -1)", "(0, 1)", "(1, 0)", "(3, -4)"])
        if self.maybe(0.65):
            return self.call("Force", f"G, at=({x}, {y}), direction={direction}")
        along = f"[({x}, {y}), ({x} + a / 9, {y})]"
        return self.call("LineLoad", f"w, along={along}, direction={direction}")

    def wedge(self) -> list[str]:
        """Behind a wall of height b, pushed up or sliding down."""
        phi = self.pick(["0", "pi / 6"])
        is_passive = self.maybe()
        self.symbol("x", "between=(0, oo)")
        way = 1 if is_passive else -1
        moves = f"({way} * x - b * tan({phi}), {way} * b + x * tan({phi}))"
        parts = [
            self.call("Block", f"[(0, 0), (x, b), (0, b)], moves={self.moves(moves)}"),
            "yl.Weight(gamma)",
        ]
        end = "oo" if self.rich(0.6) else "2 * b"
        parts += self.some(
            lambda: self.call("Force", f"G, at=({self.part('b', 1, 40)}, b), direction=(0, -1)"),
            lambda: self.call("Pressure", f"g, on=[({self.part('b')}, b), ({end}, b)]"),
            lambda: self.call(
                "Bar", f"yield_force=T, along=[(0, b / 2), ({self.part('b', 12, 60)}, b / 2)]"
            ),
        )[:1]
        rest = f"material=yl.Coulomb(c, {phi}).plane_strain(), thickness=t"
        rest += ", surface=[(0, 0), (0, b), (b, b)]"
        wall = self.call("Pressure", "p, on=[(0, 0), (0, b)]" + self.varying())
        sought = "minimise_over" if is_passive else "maximise_over"
        return [f"{', '.join(parts)}, {rest}, load={wall}, {sought}=[x]"]

    def web(self) -> list[str]:
        """A line through a beam, which bars cross and which may reach a joint."""
        self.symbol("x", "between=(0, a)")
        block = self.call("Block", "[(0, 0), (a + b, 0), (a + b, b), (x, b)], moves=(0, -1)")
        weak = self.pick(
            ["yl.SquareLocus(c / 2).plane_stress()", "yl.Tresca(c / 9).plane_strain()"]
        )
        parts = self.some(
            lambda: self.call(
                "Bar", f"yield_force=T, along=[({(s := self.place('a'))}, 0), ({s}, b)]"
            ),
            lambda: self.call(
                "Bar", f"yield_force=T, along=[(-b, b / 9), (a, {self.part('b', 5)})]"
            ),
            lambda: self.call(
                "SmearedSteel",
                f"ratio=R(1, 99), yield_stress=9 * c, direction={self.pick(['(0, 1)', '(1, 1)'])}",
            ),
            lambda: self.call("Force", f"G, at=({self.place('a')}, b), direction=(0, -1)"),
            lambda: self.call(
                "Joint", f"on=[(0, 0), ({self.pick(['0', 'a / 2', 'a'])}, b)], material={weak}"
            ),
        )
        body = "[(-b, 0), (a + b, 0), (a + b, b), (-b, b)]"
        live = self.call("Force", "P, at=(a + b / 2, b), direction=(0, -1)")
        material = "cone" if self.rich() else "yl.SquareLocus(c)"
        rest = f"body={body}, material={material}.plane_stress(), thickness=t"
        return [", ".join([block, *parts, rest, f"load={live}", "minimise_over=[x]"])]

    def clay(self) -> list[str]:
        """Two blocks under a footing, the second at a speed that the flow rule must fix."""
        self.symbol("y", "between=(0, oo)")
        self.symbol("v", "", "ratio")
        reach = self.pick(["a", "2 * a", "a / 2"])

        def blocks(depth: str, speed: str, variables: str) -> str:
            first = f"[(-a, 0), (0, -{depth}), (0, 0)], moves=(1, -{depth} / a)"
            second = f"[(0, 0), (0, -{depth}), ({reach}, 0)], "
            second += f"moves=({speed}, {speed} * {depth} / ({reach}))"
            if self.rich(0.7):
                first, second = (e.split("moves")[0] + 'moves="free"' for e in (first, second))
                variables = variables.removesuffix(", v")
            parts = [self.call("Block", first), self.call("Block", second), *dead]
            rest = (
                "material=yl.Tresca(c).plane_strain(), thickness=t, surface=[(-a, 0), (2 * a, 0)]"
            )
            return f"{', '.join(parts)}, {rest}, load={live}, minimise_over=[{variables}]"

        live = self.call("Pressure", "p, on=[(-a, 0), (0, 0)]")
        dead = self.some(
            lambda: self.call("Pressure", "g, on=[(0, 0), (2 * a, 0)]"),
            lambda: "yl.Weight(gamma)",
            lambda: self.call(
                "Force", f"G, at=({self.part('a', 1, 10)}, -a / 7), direction=(0, -1)"
            ),
        )[:1]
        return [blocks("y", "v", "y, v"), *[blocks("a", "1", "")] * self.maybe()]

    def prandtl(self) -> list[str]:
        phi = self.pick(["0", "0", "pi / 6"])
        self.lines.append(
            f"start = yl.towards(5 * pi / 4 + {phi} / 2, a)\n"
            f"fan = yl.Fan((0, 0), start, sweep=pi / 2, phi={phi})\n"
            "heel, toe = (2 * start[0], 0), (2 * fan.end[0], 0)"
        )
        parts = [
            self.call("Block", f"[(0, 0), heel, start], moves={self.moves('fan.start_moves')}"),
            "fan",
            self.call("Block", f"[(0, 0), fan.end, toe], moves={self.moves('fan.end_moves')}"),
            *self.steel_across(),
        ]
        parts += self.some(
            lambda: self.buried(self.part("a", -8, 14), f"-{self.part('a', 4, 21)}"),
            lambda: self.buried(self.place("a"), f"-{self.part('a', 4, 16)}"),
            lambda: self.call("Pressure", f"g, on=[(0, 0), ({self.place('a')}, 0)]"),
            lambda: "yl.Weight(gamma)",
        )
        rest = "surface=[heel, (0, 0), toe], thickness=t"
        rest += f", material=yl.Coulomb(c, {phi}).plane_strain()"
        return [f"{', '.join(parts)}, {rest}, load=yl.Pressure(p, on=[heel, (0, 0)])"]

    def spiral(self) -> list[str]:
        """A block that turns under the crest of a cut of height b."""
        phi, is_free = self.pick(["0", "0", "pi / 9"]), self.maybe(0.3)
        self.symbol("theta", "between=(pi / 18, pi / 2)", "angle")
        sweep = "theta" if is_free else self.pick(["pi / 3", "pi / 2"])
        self.lines.append(f"spiral = yl.Spiral((-b, b), (0, 0), sweep={sweep}, phi={phi})")
        parts = [self.call("Block", "[(0, b), spiral], turns=1 / b, about=spiral.pole")]
        parts += self.steel_across()
        share = self.chance.randint(6, 16)
        parts += self.some(
            lambda: self.buried(f"-{share} * b / 23", f"{share - 2} * b / 23").replace(
                "a / 9", "b / 30"
            ),
            lambda: self.call("Force", f"G, at=(-{self.place('b')}, b), direction=(0, -1)"),
            lambda: "yl.Weight(gamma)",
        )[:1]
        rest = f"material=yl.Coulomb(c, {phi}).plane_strain(), thickness=t"
        rest += ", surface=[(-2 * b, b), (0, b), (0, 0)]" * self.maybe()
        live = self.call("Pressure", f"p, on=[(-{self.pick(['b', 'b / 2', '2 * b'])}, b), (0, b)]")
        return [f"{', '.join(parts)}, {rest}, load={live}, minimise_over=[{'theta' * is_free}]"]

    def solid(self) -> list[str]:
        """A corner in space, which slides off a body."""
        self.symbol("z", "between=(0, b)")
        corners = "[(0, 0, 0), (a, 0, 0), (0, a, 0), (0, 0, -z)]"
        parts = [self.call("Block", f"{corners}, moves=(-1, -1, -z / a)")]
        parts += self.some(
            lambda: "yl.Weight(gamma)",
            lambda: self.call(
                "Bar", "yield_force=T, along=[(0, a / 9, -b / 9), (2 * a, a / 9, -b / 9)]"
            ),
            lambda: self.call(
                "Force", f"G, at=({self.part('a', 1, 40)}, a / 7, 0), direction=(0, 0, -1)"
            ),
        )[:1]
        body = "[(x, y, h) for x in (0, 2 * a) for y in (0, 2 * a) for h in (0, -b)]"
        live = self.call("Pressure", "p, on=[(0, 0, 0), (a / 2, 0, 0), (0, a / 2, 0)]")
        rest = f"body={body}, material=yl.ModifiedCoulomb(c, c / 10, 0)"
        return [f"{', '.join(parts)}, {rest}, load={live}, minimise_over=[z]"]


FAMILIES = {
    "one_way": SLAB,
    "beam": FRAME,
    "web": SOIL,
    "slab_fan": SLAB,
    "prandtl": SOIL,
    "portal": FRAME,
    "wedge": SOIL,
    "corner": SLAB,
    "spiral": SOIL,
    "roof": SLAB,
    "clay": SOIL,
    "solid": SOIL,
}


def family(seed: int) -> str:
    names = [name for name, kind in FAMILIES.items() if seed < SECTIONS or kind != SOIL]
    return names[seed % len(names)]


def declaration(seed: int) -> str:
    writer = Writer(seed)
    writer.lines.append(FAMILIES[family(seed)])
    unknown = {SLAB: "m", FRAME: "M", SOIL: "c"}[FAMILIES[family(seed)]]
    ways = getattr(writer, family(seed))()
    turned = f", unknown={unknown}" * (writer.rich(0.2) and "N" not in "".join(ways))
    if seed >= SECTIONS:
        ways, turned = [*map(writer.with_sections, ways)], ""
    mechanisms = [f"yl.Mechanism({each}{turned})" for each in ways]
    named = ", ".join(f'"way {number}": {each}' for number, each in enumerate(mechanisms, 1))
    whole = mechanisms[0] if len(mechanisms) == 1 else f"yl.Lowest({{{named}}})"
    return "\n".join([*writer.lines, f"random_{seed} = {whole}\n"])


if __name__ == "__main__":
    print(declaration(int(sys.argv[1])))
