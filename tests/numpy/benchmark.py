"""Times whole ./activestim processes, on both back ends, against NumPy's computation alone.

Run it from the project's root. It needs NumPy and SciPy; arguments choose among fit, dynamics and hologram.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import signal

import baseline
from baseline import Matrix

CELLS, RANK, MASKS = 663, 15, 60
RNG = np.random.default_rng(1)
# The command's arguments, the baseline, and how many times the baseline's work the command does.
Job = tuple[list[str], Callable[[], object], int]


def circuit() -> Matrix:
    receive = RNG.standard_normal((CELLS, RANK)) * RNG.lognormal(0, 0.48, (CELLS, 1))
    send = RNG.standard_normal((CELLS, RANK)) * RNG.lognormal(0, 0.8, (CELLS, 1))
    coupling = receive / np.sqrt(np.arange(1, RANK + 1)) @ send.T
    scaled: Matrix = 14 * coupling / np.linalg.norm(coupling)
    return scaled


def groups(count: int, size: int) -> Matrix:
    return RNG.permuted(np.tile(np.arange(CELLS) < size, (count, 1)), axis=1).astype(float)


def fit(work: Path) -> Job:
    coupling, stimuli = circuit(), groups(2000, 30)
    responses = stimuli @ coupling.T + stimuli + RNG.normal(0, np.sqrt(0.4), stimuli.shape)
    np.savez(work / "trials.npz", stimuli=stimuli, responses=responses)
    radii = np.linalg.norm(coupling, "nuc") * np.array([0.25, 0.5, 0.7, 0.9])
    return ["--trials", str(work / "trials.npz")], lambda: [baseline.nuclear(stimuli, responses, r) for r in radii], 1


def dynamics(work: Path) -> Job:
    stimuli = np.zeros((33700, CELLS))
    stimuli[::15] = groups(len(stimuli[::15]), 22)
    drive = stimuli @ circuit().T + stimuli + RNG.normal(0.1, 0.3, stimuli.shape)
    activity = signal.lfilter([0, 1], [1, -0.6, -0.2], drive, axis=0)
    np.savez(work / "traces.npz", activity=activity, stimuli=stimuli)
    keys = ["--traces", str(work / "traces.npz"), "--order", "4", "--rank", "full", "--holdout", "none"]
    return keys, lambda: baseline.autoregression(activity, stimuli, 4), 1


def hologram(work: Path) -> Job:
    spots = RNG.uniform(0.02, 0.2, (MASKS, 30, 2)) * RNG.choice([-1, 1], (MASKS, 30, 2))
    rows = [f"{group},{fx},{fy}" for group, points in enumerate(spots) for fx, fy in points]
    (work / "spots.csv").write_text("\n".join(["group,fx,fy", *rows]))
    keys = ["--spots", str(work / "spots.csv"), "--width", "1920", "--height", "1152"]
    return keys, lambda: baseline.fft_hologram(RNG, spots[0], 1920, 1152), MASKS


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def product_seconds(arguments: list[str], kernels: str) -> float:
    environment = {**os.environ, "ACTIVESTIM_JAVA_OPTIONS": f"-Dactivestim.kernels={kernels}"}
    command = ["./activestim", *arguments]
    return seconds(lambda: subprocess.run(command, env=environment, check=True, capture_output=True))


def main() -> None:
    product_seconds(["help"], "openblas")  # builds
    for job in (fit, dynamics, hologram):
        if job.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as work:
                keys, computation, repeats = job(Path(work))
                numpy = repeats * seconds(computation)
                print(f"{job.__name__}: NumPy {numpy:.1f} s", flush=True)
                for kernels in ("openblas", "ejml"):
                    ours = product_seconds([job.__name__, *keys, "--out", str(Path(work) / kernels)], kernels)
                    print(f"  {kernels} {ours:.1f} s, {numpy / ours:.2f}x NumPy's speed", flush=True)


if __name__ == "__main__":
    main()
