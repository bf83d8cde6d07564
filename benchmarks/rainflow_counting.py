"""The speed of `drivetrain.rainflow` on made-up noise: `python benchmarks/rainflow_counting.py [--samples N]`.

All figures are CPU time, the best of three. If the `rainflow` package is installed, it is timed in the same run and
its cycles are compared with ours.
"""

import argparse
import time
from collections import Counter

import numpy as np

from wearline_drivetrain import counting
from wearline_drivetrain.rainflow import RainflowInputs, rainflow

try:
    import rainflow as peer
except ImportError:
    peer = None


def report(name, work):
    seconds = []
    for _ in range(3):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    print(f"{name:<44}{min(seconds):8.3f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=1_000_000)
    samples = np.random.default_rng(0).normal(0, 50, parser.parse_args().samples)
    history = samples.tolist()
    report("Wearline, counting and merging", lambda: counting.count(samples))
    report("Wearline, the whole method from a list", lambda: rainflow(RainflowInputs.parse({"history": history})))
    if peer is not None:
        report(f"rainflow {peer.__version__}, counting", lambda: list(peer.extract_cycles(history)))
        theirs = Counter()
        for size, mean, count, _, _ in peer.extract_cycles(history):
            theirs[size, mean] += count
        ours = {(size, mean): count for size, mean, count in zip(*counting.count(samples), strict=True)}
        print(f"The {len(ours):,} kinds of cycle {'agree' if ours == theirs else 'DIFFER'}.")


if __name__ == "__main__":
    main()
