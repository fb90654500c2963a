"""The published recipes in tuned NumPy: what a lab would run instead."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft, linalg

Matrix = NDArray[np.float64]


def project_to_nuclear_ball(matrix: Matrix, radius: float) -> Matrix:
    squares, right = np.linalg.eigh(matrix.T @ matrix)
    values, right = np.sqrt(np.maximum(squares[::-1], 0)), right[:, ::-1]
    if values.sum() <= radius:
        return matrix
    shifts = (np.cumsum(values) - radius) / np.arange(1, len(values) + 1)
    kept = int((values > shifts).sum())
    projected: Matrix = matrix @ right[:, :kept] * (1 - shifts[kept - 1] / values[:kept]) @ right[:, :kept].T
    return projected


def nuclear(stimuli: Matrix, responses: Matrix, radius: float) -> Matrix:
    """The coupling under a free diagonal and a nuclear-norm ball, by ADMM to a loose tolerance."""
    gram, cross = stimuli.T @ stimuli, responses.T @ stimuli
    values, vectors = np.linalg.eigh(gram)
    rho = 2 * np.median(values) + 0.5 * values.mean()
    inverse = vectors / (values + rho) @ vectors.T
    hat = gram @ inverse
    low, dual = np.zeros_like(gram), np.zeros_like(gram)
    for _ in range(2000):
        free = (cross + rho * (low - dual)) @ inverse
        direct = (np.diag(cross) - (free * gram).sum(axis=1)) / (rho * np.diag(hat) + 1e-12)
        free -= direct[:, None] * hat
        previous, low = low, project_to_nuclear_ball(free + dual, radius)
        dual += free - low
        if np.linalg.norm(low - previous) <= 2e-3 * np.linalg.norm(low):
            break
    return low


def autoregression(activity: Matrix, stimuli: Matrix, order: int) -> Matrix:
    """The weights of a full-rank model, by the normal equations."""
    frames = len(activity)
    lagged = [series[order - 1 - lag:frames - 1 - lag] for series in (activity, stimuli) for lag in range(order)]
    design = np.hstack([*lagged, np.ones((frames - order, 1))])
    weights: Matrix = linalg.cho_solve(linalg.cho_factor(design.T @ design), design.T @ activity[order:])
    return weights


def fft_hologram(rng: np.random.Generator, spots: Matrix, width: int, height: int) -> Matrix:
    """Twenty passes of weighted Gerchberg-Saxton through single-precision FFTs."""
    rows, columns = np.rint(spots[:, 1] * height).astype(int), np.rint(spots[:, 0] * width).astype(int)
    weights, found = np.ones(len(spots)), np.exp(2j * np.pi * rng.random(len(spots)))
    for _ in range(20):
        far = np.zeros((height, width), np.complex64)
        far[rows, columns] = weights * found / abs(found)
        near = fft.ifft2(far, workers=-1, norm="forward")
        near /= abs(near) + 1e-20
        found = fft.fft2(near, workers=-1)[rows, columns]
        weights *= abs(found).mean() / abs(found)
    phase: Matrix = np.angle(near)
    return phase
