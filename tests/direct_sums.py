"""The plain formulas, over all pairs of points, against which the fast paths are checked."""

import numpy as np


def sizer_sums(x, y, h):
    """Give the smooth, slope, standard error and ESS; ``y`` has one series a column."""
    d = x[None, :] - x[:, None]
    kernel = np.exp(-0.5 * (d / h) ** 2)
    s0, s1, s2 = ((kernel * d**power).sum(axis=1, keepdims=True) for power in range(3))
    level = kernel * (s2 - s1 * d) / (s0 * s2 - s1**2)
    tilt = kernel * (s0 * d - s1) / (s0 * s2 - s1**2)
    noise = (kernel / s0) @ (y - level @ y) ** 2
    return level @ y, tilt @ y, np.sqrt(tilt**2 @ noise), s0.ravel()


def etas_log_likelihood(days, excess, span, mu, k, alpha, c, p):
    size = k * np.exp(alpha * excess)
    total = 0.0
    fitted = np.flatnonzero(days >= 0)
    for rows in np.array_split(fitted, 1 + fitted.size // 100):
        lag = days[rows, None] - days[: rows[-1]]
        total += np.log(mu + ((lag.clip(0) + c) ** -p * (lag > 0)) @ size[: rows[-1]]).sum()
    return total - etas_expected(days, excess, span, mu, k, alpha, c, p)


def etas_expected(days, excess, until, mu, k, alpha, c, p):
    before = days < until
    first, last = np.maximum(-days[before], 0), until - days[before]
    omori = ((last + c) ** (1 - p) - (first + c) ** (1 - p)) / (1 - p)
    return mu * until + k * np.exp(alpha * excess[before]) @ omori
