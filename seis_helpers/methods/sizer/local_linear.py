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

import numpy as np

from ..._checks import Floats

STEP = 0.37
REACH = 10.5  # joins points 15 bandwidths apart, where the kernel is 1e-49
MARGIN = 4.3
WEIGHT = 2 * STEP / np.sqrt(2 * np.pi)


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
            bell = self.nodes[low:high, None] - t[first:last]
            bell *= bell
            near = bell < REACH**2
            np.exp(np.negative(bell, out=bell), out=bell, where=near)
            bell *= near
            self.blocks.append((slice(first, last), slice(low, high), bell))

    def spread(self, y: Floats) -> Floats:
        at_nodes = np.zeros((len(y), self.nodes.size))
        for points, nodes, bell in self.blocks:
            at_nodes[:, nodes] += y[:, points] @ bell.T
        at_nodes *= WEIGHT
        return at_nodes

    def gather(
        self, at_nodes: Floats, about: Floats | None = None, *, second: bool = False
    ) -> Floats:
        """Finish the sums: plain, or times v = u − ``about``, or (``second``) times v² − 1/4."""
        sums = np.empty((len(at_nodes), self.size))
        for points, nodes, bell in self.blocks:
            if about is not None:
                v = self.nodes[nodes, None] - (self.t[points] + about[points])
                if second:
                    v *= v
                    v -= 0.25
                bell = np.multiply(v, bell, out=v)
            np.matmul(at_nodes[:, nodes], bell, out=sums[:, points])
        return sums

    def moments(self, ones: Floats) -> tuple[Floats, Floats, Floats]:
        """From ones spread to the nodes, give the kernel's sum and its mean and variance of d."""
        sums, origin = np.empty((3, self.size)), np.empty(self.size)
        for points, nodes, bell in self.blocks:
            # Measured from within the block, the squares stay small and lose no digits.
            origin[points] = self.t[points.start]
            z, weight = self.nodes[nodes] - self.t[points.start], ones[nodes]
            sums[:, points] = np.array([weight, weight * z, weight * z * z]) @ bell
        first, second = sums[1:] / sums[0]
        return sums[0], 2 * (first - (self.t - origin)), 4 * (second - first**2) - 1


def local_linear(
    x: Floats, y: Floats, h: float, events: Floats
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Give the smooth, the slope and its standard error, and the kernel sums of 1 and ``events``.

    Where a point has no neighbor in reach, the smooth is its value and the slope is NaN.
    """
    kernel = GaussianSums(x, h)
    at_nodes = kernel.spread(np.vstack([y, events, np.ones(x.size)]))
    ess, mean, variance = kernel.moments(at_nodes[-1])
    alone = variance < 1e-7
    gain = np.where(alone, 0, 1 / (ess * np.maximum(variance, 1e-7)))

    # The slope's weights are K (d − mean) gain, and the smooth is the line's value at d = 0.
    slope = kernel.gather(at_nodes[: len(y)], mean / 2)
    slope *= 2 * gain
    smooth, held = np.split(kernel.gather(at_nodes[:-1]), [len(y)])
    smooth *= 1 / ess
    smooth -= slope * mean
    noise = kernel.gather(kernel.spread(np.square(y - smooth)))
    noise *= 1 / ess

    # The squared kernel is a Gaussian too, narrower by √2.
    squared = GaussianSums(x, h / np.sqrt(2))
    error = squared.gather(squared.spread(noise), mean / np.sqrt(2), second=True)
    per_unit = np.where(alone, np.nan, 1 / h)
    np.sqrt(np.maximum(error, 0, out=error), out=error)
    error *= np.sqrt(2) * gain * per_unit
    slope *= per_unit
    return smooth, slope, error, ess, held
