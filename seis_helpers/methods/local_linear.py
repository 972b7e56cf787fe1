"""Local linear fits with a Gaussian kernel, as exact as the direct sums and in linear time.

An FFT would spread the rounding error of one great earthquake over the whole series. Instead we
use that a Gaussian is the convolution of two narrower ones. In units of the bandwidth,

    exp(−(s − t)²/2) = 2/√(2π) ∫ exp(−(s − z)²) exp(−(z − t)²) dz.

The trapezoid rule gives this integral to full *relative* precision, far into the tail, with
nodes z over a third of a bandwidth apart. So values are spread to some 60 nodes nearby and
gathered back, whatever the bandwidth and the spacing. The integrand is a normal density in z,
of mean (s + t)/2 and variance 1/4, which gives the kernel's moments in d = s − t: with
u = z − t, a factor d becomes 2u and a factor d² becomes 4u² − 1.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from .._checks import Floats

STEP = 0.37
REACH = 10.5  # joins points 15 bandwidths apart, where the kernel is 1e-49
MARGIN = 4.3
WEIGHT = 2 * STEP / np.sqrt(2 * np.pi)

Factor: TypeAlias = Callable[[slice, Floats], Floats]


class GaussianSums:
    """Sums of exp(−(xᵢ − x)²/2h²) yᵢ at every x, for sorted points and rows of values y."""

    def __init__(self, x: Floats, h: float) -> None:
        # Nothing reaches across a long gap, so it needs no nodes.
        t = (x - x[0]) / h - np.append(0, np.maximum(np.diff(x) / h - 3 * REACH, 0).cumsum())
        self.size = x.size
        self.nodes = np.arange(-MARGIN, t[-1] + MARGIN + STEP, STEP)
        # Blocks of points that share most of their nodes turn the sums into matrix products.
        stretch = t // np.clip(48 * t[-1] / t.size, 6, 48)
        firsts = np.union1d(np.flatnonzero(np.diff(stretch)) + 1, np.arange(0, t.size, 512))
        lasts = np.append(firsts[1:], t.size)
        lows = np.searchsorted(self.nodes, t[firsts] - REACH)
        highs = np.searchsorted(self.nodes, t[lasts - 1] + REACH)
        self.t, self.blocks = t, []
        for first, last, low, high in zip(firsts, lasts, lows, highs, strict=True):
            bell = np.square(self.nodes[low:high, None] - t[first:last])
            np.exp(-np.minimum(bell, REACH**2, out=bell), out=bell)
            bell[bell < 1.001 * np.exp(-(REACH**2))] = 0
            self.blocks.append((slice(first, last), slice(low, high), bell))

    def spread(self, y: Floats) -> Floats:
        at_nodes = np.zeros((len(y), self.nodes.size))
        for points, nodes, bell in self.blocks:
            at_nodes[:, nodes] += y[:, points] @ bell.T
        at_nodes *= WEIGHT
        return at_nodes

    def gather(self, at_nodes: Floats, factor: Factor | None = None) -> Floats:
        """Finish the sums, with the kernel times ``factor(points, u)``."""
        sums = np.empty((len(at_nodes), self.size))
        for points, nodes, bell in self.blocks:
            if factor is not None:
                bell = bell * factor(points, self.nodes[nodes, None] - self.t[points])
            np.matmul(at_nodes[:, nodes], bell, out=sums[:, points])
        return sums

    def moments(self) -> tuple[Floats, Floats, Floats]:
        """Give the kernel's sum at each point, and its mean and variance of d."""
        ones = self.spread(np.ones((1, self.size)))[0]
        total, mean, variance = np.empty((3, self.size))
        for points, nodes, bell in self.blocks:
            z = self.nodes[nodes] - self.t[points.start]
            s0, s1, s2 = (ones[nodes] * z ** np.arange(3)[:, None]) @ bell
            total[points] = s0
            mean[points] = 2 * (s1 / s0 - (self.t[points] - self.t[points.start]))
            variance[points] = 4 * (s2 / s0 - (s1 / s0) ** 2) - 1
        return total, mean, variance


def local_linear(
    x: Floats, y: Floats, h: float, events: Floats
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Give the smooth, the slope and its standard error, and the kernel sums of 1 and ``events``.

    Where a point has no neighbor in reach, the smooth is its value and the slope is NaN.
    """
    kernel = GaussianSums(x, h)
    ess, mean, variance = kernel.moments()
    alone = variance < 1e-7
    gain = np.where(alone, 0, 1 / (ess * np.maximum(variance, 1e-7)))

    # The slope's weights are K (d − mean) gain, and the smooth is the line's value at d = 0.
    at_nodes = kernel.spread(y)
    slope = kernel.gather(at_nodes, lambda at, u: 2 * u - mean[at]) * gain
    smooth = kernel.gather(at_nodes) / ess - slope * mean
    noise = kernel.gather(kernel.spread(np.square(y - smooth))) / ess

    # The squared kernel is a Gaussian too, narrower by √2.
    squared = GaussianSums(x, h / np.sqrt(2))
    shift = mean / np.sqrt(2)
    spread = squared.gather(squared.spread(noise), lambda at, u: 2 * (u - shift[at]) ** 2 - 0.5)
    per_unit = np.where(alone, np.nan, 1 / h)
    error = np.sqrt(np.maximum(spread, 0, out=spread), out=spread) * (gain * per_unit)
    return smooth, slope * per_unit, error, ess, kernel.gather(kernel.spread(events))
