"""Cascades, their closed forms, and the paper's equations as a plain loop."""

import functools

import numpy as np
from scipy.special import logsumexp


def cascade(weights, levels):
    """Split a unit mass by the same weights, again and again."""
    return functools.reduce(np.kron, [np.asarray(weights, dtype=float)] * levels)


def closed_form(weights, q):
    """Give tau, D, alpha and f of a cascade."""
    weights, q = np.asarray(weights), np.asarray(q, dtype=float)
    log_p, log_scale = np.log(weights[weights > 0]), -np.log(len(weights))
    log_z = logsumexp(q[:, None] * log_p, axis=1)
    tau = log_z / log_scale
    alpha = np.exp(q[:, None] * log_p - log_z[:, None]) @ log_p / log_scale
    dimension = np.divide(tau, q - 1, out=alpha.copy(), where=q != 1)
    return np.array([tau, dimension, alpha, q * alpha - tau])


def plain_loop(series, orders, sizes):
    """Give tau, D, alpha and f by equations 3 and 7 to 10, then their standard errors."""
    rows = []
    for q in orders:
        points = []
        for size in sizes:
            p = series.reshape(-1, size).sum(axis=1) / series.sum()
            p = p[p > 0]
            power = p**q
            mu = power / power.sum()
            log_z, mean_log_p = np.log(power.sum()), np.sum(mu * np.log(p))
            mu = mu[mu > 0]
            renyi = mean_log_p if q == 1 else log_z / (q - 1)
            points.append([log_z, renyi, mean_log_p, np.sum(mu * np.log(mu))])
        fits = [np.polyfit(np.log(sizes), y, 1, cov=True) for y in np.transpose(points)]
        rows.append([line[0] for line, _ in fits] + [np.sqrt(cov[0, 0]) for _, cov in fits])
    return np.transpose(rows)
