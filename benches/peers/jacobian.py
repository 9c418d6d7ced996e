"""One addition in the Jacobian of a plane quartic over F_101, in each of Sage's models.

Prints the line that `jacobian.rs --peer` prints, for the fastest model. The others go to standard error.
"""

import sys
import time
from typing import Any

from riemann_roch import load_sage

ADDITIONS = 30


def addition_time(curve: Any, model: str) -> float:
    """The median time of an addition along a Fibonacci sequence of general classes."""
    places = [point.place() for point in curve.rational_points()[:7]]
    base = places.pop()
    group = curve.jacobian(
        model=model, base_div=base.divisor() * {"hess": 3, "km_small": 4}.get(model, 7)
    ).group()
    points = [group.point(place - base) for place in places]
    left, right = sum(points[1:3], points[0]), sum(points[4:], points[3])
    times = []
    for _ in range(ADDITIONS):
        start = time.process_time()
        left, right = right, left + right
        times.append(time.process_time() - start)
    return sorted(times)[ADDITIONS // 2]


def main() -> None:
    """Times every model."""
    sage = load_sage()
    x, y, z = sage.ProjectiveSpace(sage.GF(101), 2, "x,y,z").gens()
    curve = sage.Curve(
        y**4 + x * y**3 + (3 * x**2 * z + 5 * z**3) * y + x**4 + 7 * x**3 * z + 2 * x * z**3 + 11 * z**4
    )
    times = {model: addition_time(curve, model) for model in ["hess", "km_large", "km_medium", "km_small"]}
    print(times, file=sys.stderr)
    print(f"jacobian/quartic-addition {min(times.values()):e}")


if __name__ == "__main__":
    main()
