"""Time and memory of each derivation, beside SymPy's solve(diff(...)) on the same work equation.

Run: python benchmarks/derivation_time.py [NAME ...]

Ours is a fresh process that imports, derives and verifies. The peer is a fresh process that is
handed the finished work equation, and only solves each smooth branch for its stationary points
and simplifies the load there: no limits, no regimes, no verification. It has no way to
find a stress field or a curve, so those have no peer. Needs a Unix system.
"""

import pickle
import resource
import subprocess
import sys
import time

PEER_SECONDS = 15


def ours(name: str) -> None:
    import sympy as sp

    from yieldline.derivations import worker
    from yieldline.pipeline.derive import derive
    from yieldline.pipeline.outputs import latex_document

    result = derive(name)
    derived_at = time.perf_counter()
    # The worker runs beside this process, so their peaks add up. It counts once it has ended.
    worker.end_spares()
    who = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    peak = sum(resource.getrusage(each).ru_maxrss for each in who)
    branches = []
    has_peer = result.bound == "upper bound" and not result.surfaces
    for objective in result.minimum.problem.objectives if has_peer else ():
        waiting = [objective.expr]
        while waiting:
            expr = waiting.pop()
            choice = next(iter(expr.atoms(sp.Piecewise)), None)
            if choice is None:
                branches.append((expr, list(objective.variables)))
            else:
                waiting += [expr.xreplace({choice: value}) for value, _ in choice.args]
    start = time.perf_counter()
    latex_document(result)
    typeset = time.perf_counter() - start
    found = (result.kind, peak / 1024, branches, typeset, time.perf_counter() - derived_at)
    pickle.dump(found, sys.stdout.buffer)


def peer() -> None:
    import sympy as sp

    for expr, variables in pickle.load(sys.stdin.buffer):
        slopes = [expr.diff(x) for x in variables]
        for point in sp.solve(slopes, variables, dict=True) if variables else [{}]:
            sp.simplify(expr.subs(point))


def timed(*arguments: str, given: bytes = b"", limit: float | None = None) -> tuple[float, bytes]:
    start = time.perf_counter()
    command = [sys.executable, __file__, *arguments]
    done = subprocess.run(command, input=given, capture_output=True, timeout=limit, check=True)
    return time.perf_counter() - start, done.stdout


def beside_peer(seconds: float, branches: list) -> str:
    try:
        theirs, _ = timed("--peer", given=pickle.dumps(branches), limit=PEER_SECONDS)
    except subprocess.TimeoutExpired:
        return f"over {PEER_SECONDS} | under {seconds / PEER_SECONDS:.2f}"
    except subprocess.CalledProcessError:
        return "raises | –"
    return f"{theirs:.1f} | {seconds / theirs:.2f}"


def main(names: list[str]) -> None:
    from yieldline.storage.declarations import catalogue

    print("| Mechanism | Result | Seconds | MB | `solve(diff)` seconds | Ours ÷ theirs | LaTeX |")
    print("|---|---|---|---|---|---|---|")
    for name in names or catalogue():
        seconds, output = timed("--ours", name)
        kind, megabytes, branches, typeset, afterwards = pickle.loads(output)
        seconds -= afterwards
        versus = beside_peer(seconds, branches) if branches else "– | –"
        row = f"| `{name}` | {kind} | {seconds:.1f} | {megabytes:.0f} | {versus} | {typeset:.2f} |"
        print(row, flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--ours"]:
        ours(sys.argv[2])
    elif sys.argv[1:2] == ["--peer"]:
        peer()
    else:
        main(sys.argv[1:])
