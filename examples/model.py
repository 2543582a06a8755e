"""A model for --model-command: the gradient of ½‖x‖² with probability p, and otherwise its negative.

    trustwalk sweep --model-command "python3 examples/model.py 0.6"
"""

import random
import sys


def model(rng: random.Random, delta: float, x: list[float], p: float) -> list[float]:
    """Return g. To give a Hessian too, return its n² entries after those of g, row after row."""
    sign = 1.0 if rng.random() < p else -1.0
    return [sign * coordinate for coordinate in x]


def main() -> None:
    p = float(sys.argv[1]) if len(sys.argv) > 1 else 0.75
    for line in sys.stdin:
        seed, delta, *x = line.split()
        # All randomness comes from the seed, and nothing is kept from line to line, so a run can be replayed.
        rng = random.Random(int(seed))
        print(*model(rng, float(delta), [float(word) for word in x], p), flush=True)


if __name__ == "__main__":
    main()
