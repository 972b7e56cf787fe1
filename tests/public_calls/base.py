"""Calls of the core functions, on a small simulated catalog that straddles 180°."""

from functools import cache, partial

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure

import seis_helpers as sh

from . import result

BOX = (178, -178, -40, -36)
MODEL = {"mu": 0.05, "branching": 0.5, "alpha": 1.2, "c": 0.02, "p": 1.3, "beta": 2.0}
MODEL |= {"mc": 4, "max_magnitude": 7.5, "delta_m": 0.1}


@cache
def catalog(year=1990):
    events = sh.simulate_etas(sh.Etas(**MODEL), start=year, end=year + 8, rng=3)
    random, n = np.random.default_rng(0), len(events)
    events = events.drop(columns="surrogate").assign(
        latitude=random.uniform(-40, -36, n).round(2),
        longitude=((random.uniform(178, 182, n) + 180) % 360 - 180).round(2),
        depth=random.integers(0, 40, n).astype(float),
    )
    events.attrs = {"name": "simulated"}
    return events


@cache
def methods(year=1990):
    """Map each name to its arguments. The first argument is the data."""
    events, span = catalog(year), {"start": year, "end": year + 8}
    table, magnitudes = {"catalog": events}, events["magnitude"].to_numpy()
    x, t, draws = {"x": magnitudes[:60]}, np.arange(60.0), {"draws": 20, "rng": 0}
    binned = span | {"regions": {"box": BOX}, "eta": [0, 0.5], "bins": 32}
    series = sh.strain_series(events, **binned)
    return {
        "load_catalog": {"name": "gansu"},
        "fetch_catalog": {"service": "usgs"} | span | {"region": BOX, "min_magnitude": 4},
        "read_catalog": {"path": events},
        "set_aside": {"catalog": sh.load_catalog("gansu")},
        "write_catalog": table | {"path": "events.csv"},
        "region_shape": {"region": BOX},
        "select": table | span | {"region": BOX, "min_magnitude": 4.7, "max_depth": 30},
        "strain_series": table | binned,
        "strain_grid": table | span | {"region": BOX, "eta": [0, 0.5], "cell_km": 50},
        "filled_bins": table | span,
        "decluster": table,
        "b_value": {"magnitudes": magnitudes, "mc": 4.7},
        "completeness": {"magnitudes": magnitudes},
        "completeness_over_time": table | {"window": 100},
        "sizer": {"series": series, "bandwidths": [300, 900]},
        "multifractal": {"measure": series, "q": [-1, 0, 2]},
        "time_dimension": table | span | {"min_magnitude": 4},
        "fit_ordering_law": {"times": t**2},
        "molchan": {"score": magnitudes[:60], "targets": t % 7 == 0} | draws,
        "randomization_test": {"values": magnitudes[:9], "statistic": lambda v: v[0]} | draws,
        "migration_test": table | draws,
        "damping_test": table | {"main_magnitude": 6, "target_magnitude": 5} | draws,
        "Etas": MODEL,
        "fit_etas": table | {"mc": 4},
        "simulate_etas": {"model": sh.Etas(**MODEL), "epicenters": events, "rng": 0} | span,
        "poisson_surrogates": table | span | {"rng": 0},
        "shuffled_surrogates": table | {"rng": 0},
        "ensemble": {
            "simulate": partial(sh.poisson_surrogates, events, **span),
            "measure": partial(sh.strain_series, **binned),
            "surrogates": 2,
            "rng": 0,
        },
        "compute": {"result": series.chunk(eta=1)},
        "fit_setar": x | {"delay": 1, "orders": (1, 1), "threshold": 4.3},
        "select_setar": x | {"max_delay": 1, "max_order": 1},
        "linearity_test": x | {"max_delay": 1, "draws": 3, "rng": 0},
        "rolling_forecasts": x | {"first": 57, "max_delay": 1, "max_order": 1},
        "fit_spline": {"t": t, "y": magnitudes[:60], "knots": [30]},
    }


@cache
def plots(year=1990):
    table, spectrum = {"catalog": catalog(year)}, result("multifractal", year)
    trends = {"result": result("sizer", year).isel(eta=0)}
    migration, damping = result("migration_test", year), result("damping_test", year)
    times, setar = catalog(year)["time"].to_numpy()[:9], result("fit_setar", year)
    span = {"start": [year, year + 4], "end": year + 8, "min_magnitude": 4}
    curve = spectrum["dimension"][0, 0]
    pairs = {"lower": [1.0, 2.0], "upper": [3.0, 4.0, 5.0]}
    grid = xr.DataArray(np.arange(1, 7).reshape(2, 3), pairs)
    spline = methods(year)["fit_spline"]
    return {
        "magnitude_time": table,
        "frequency_magnitude": table | {"fit": result("b_value", year), "mc": 4.7},
        "epicenters": table,
        "map_axes": {"box": (100, 130, 20, 40)},
        "completeness_history": {"mc": result("completeness_over_time", year)},
        "etas_residuals": {"fit": result("fit_etas", year)},
        "occupied_intervals": {"result": result("time_dimension", year)},
        "dimension_history": {"result": sh.time_dimension(**table, **span)},
        "ordering_law": {"groups": [(times, sh.fit_ordering_law(times))]},
        "molchan_diagram": {"curves": result("molchan", year)},
        "setar_regimes": {"model": setar},
        "forecast_fan": {"observed": setar.x, "interval": setar.forecast_interval(2, draws=20)},
        "rolling_forecasts": {"result": result("rolling_forecasts", year)},
        "spline_fit": {"spline": result("fit_spline", year), "t": spline["t"], "y": spline["y"]},
        "partition_function": {"spectrum": spectrum.isel(eta=0)},
        "scaling_lines": {"spectrum": spectrum.sel(q=2)},
        "generalized_dimensions": {"spectrum": spectrum},
        "singularity_spectrum": {"spectrum": spectrum},
        "holder_range": {"spectrum": spectrum},
        "surrogate_bands": {
            "observed": curve,
            "bands": curve.expand_dims(null=["Poisson"], quantile=[0.05, 0.95]),
        },
        "null_distribution": {"result": migration},
        "fault_segments": {"result": migration},
        "migration_path": {"result": migration},
        "boundary_grid": {
            "scan": xr.Dataset({"observed": grid, "p_value": grid / 9}, attrs={"along": "strike"})
        },
        "waiting_curves": {"result": damping.isel(radius=0)},
        "p_by_radius": {"p": damping["p_value"].expand_dims(test=["published"]), "level": 0.05},
        "sizer_family": trends,
        "sizer_map": trends,
        "verdict_bars": {"counts": pd.DataFrame({"yes": [2, 1], "no": [0, 3]}, index=["a", "b"])},
        "sizer_key": {"ax": Figure(layout="constrained").add_subplot()},
        "time_axis": {"ax": Figure().add_subplot()},
        "eta_label": {"eta": 0.5},
        "panels": {"count": 2},
    }
