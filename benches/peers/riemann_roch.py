"""Riemann-Roch spaces of degree 30 on a plane quartic over F_101, in Sage.

Prints the lines that `curves.rs --peer` prints: a name, the seconds for one computation, and the
dimension found. As there, the places are found beforehand and the first call is not timed.
"""

import importlib
import time
from typing import Any

REPEATS = 10


def load_sage() -> Any:
    """All of Sage, or the part of a modular installation that has function fields."""
    try:
        return importlib.import_module("sage.all")
    except ImportError:
        return importlib.import_module("sage.all__sagemath_schemes")


def best_time(field: Any, places: dict[Any, int]) -> tuple[float, int]:
    """The least time for a basis, and its length. A divisor caches its basis, so each call has a new one."""
    times, dimension = [], 0
    for _ in range(REPEATS + 1):
        divisor = sum((n * place.divisor() for place, n in places.items()), field.divisor_group().zero())
        start = time.process_time()
        dimension = len(divisor.basis_function_space())
        times.append(time.process_time() - start)
    return min(times[1:]), dimension


def main() -> None:
    """Times the two divisors."""
    sage = load_sage()
    line = sage.FunctionField(sage.GF(101), "x")
    x, y = line.gen(), line["Y"].gen()
    field = line.extension(y**4 + x * y**3 + (3 * x**2 + 5) * y + x**4 + 7 * x**3 + 2 * x + 11, "y")
    coordinates = (field(x), field.gen())
    points = sorted(field.places_finite(1), key=lambda place: [int(f.evaluate(place)) for f in coordinates])
    for name, places in [("30-points", dict.fromkeys(points[:30], 1)), ("30-fold-point", {points[0]: 30})]:
        seconds, dimension = best_time(field, places)
        print(f"riemann-roch/{name} {seconds:e} {dimension}")


if __name__ == "__main__":
    main()
