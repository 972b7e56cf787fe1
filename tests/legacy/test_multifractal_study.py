from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from multifractal_reference import cascade, closed_form
from numpy.testing import assert_allclose

import seis_helpers as sh
from seis_helpers.study import multifractal as mf
from seis_helpers.study import multifractal_claims as claims
from seis_helpers.study import multifractal_holds as holds

PAPER = sh.study.published("multifractal")
BOUNDARIES = ["taiwan", "new_zealand"]
PROTOCOL = mf.Protocol(bins=64)


@pytest.fixture(scope="module")
def chosen(comcat):
    options = {"spans": PAPER["spans"], "min_magnitude": 5}
    return sh.study.samples({"comcat": comcat}, list(PAPER["time"]), **options)


def verdicts(report, name):
    report.save(xr.Dataset(attrs={"catalog": "comcat"}))
    return pd.read_csv(report.folder / name)


def test_summary_of_a_cascade():
    weights = [0.1, 0.9]
    found = mf.summary(sh.multifractal(xr.DataArray(cascade(weights, 8), dims="time")))
    low, peak, high = closed_form(weights, [20, 0, -20])[2]
    numbers = found[["D0", "width", "branch", "asymmetry"]].to_array()
    assert_allclose(numbers, [1, high - low, peak - low, 0], atol=1e-9)


def test_the_cell_rule_gives_the_papers_cells(chosen):
    assert [PROTOCOL.grid(s, 0).cell_km for s in chosen.values()] == [25, 25, 6.25, 25]
    assert mf.Protocol(cell_km=40).grid(chosen["taiwan"], 0).cell_km == 40


def test_space_is_halved_and_a_global_region_has_no_map(chosen):
    sample = chosen["taiwan"]
    whole = sh.multifractal(PROTOCOL.grid(sample, 0), dims=("y", "x"), q=0).dimension.item()
    assert_allclose(PROTOCOL.space(sample).D0, whole / 2)
    assert PROTOCOL.space(replace(sample, region=(-170, 170, -60, 60))).D0.isnull().all()


def test_the_papers_tables_meet_the_rules_and_swapped_settings_do_not():
    met = claims.findings(*claims.tables(PAPER), BOUNDARIES).met.dropna()
    assert len(met) == 8 and met.all()
    swapped = claims.findings(*claims.tables(PAPER), ["east_china", "west_china"]).met
    assert not swapped[[claims.STRONG_TIME, claims.STRONG_SPACE, claims.SMALL_SPACE]].any()


def test_a_contrast_within_rounding_is_not_met():
    faint = [table / 100 for table in claims.tables(PAPER)]
    assert claims.findings(*faint, BOUNDARIES).met[claims.STRONG_TIME] is False


def test_contrasts_of_the_papers_tables():
    found = holds.contrasts(*claims.tables(PAPER), BOUNDARIES)
    by_hand = [0.52 + 0.58 - 0.38 - 0.26, 1.02 + 0.79 - 0.90 - 0.82, 0.81 + 0.68 - 0.57 - 0.60]
    assert_allclose(found, np.divide([*by_hand, 0.78 + 0.73 - 0.69 - 0.69], 2))
    assert holds.contrasts(*claims.tables(PAPER), []).isnull().all()


def test_a_missing_region_is_not_averaged_away():
    values = xr.DataArray([1, np.nan, 3], coords={"region": ["a", "b", "c"]})
    assert claims.contrast(values, ["c"]).isnull()


def test_tables_beside_each_other():
    time, _ = claims.tables(PAPER)
    ours = (time + 0.1).assign_coords(region=["east_china", "a", "b", "c"])
    rows = claims.beside(ours, time, ["D1"])
    assert rows["η = 1.33"].tolist()[:2] == ["0.62 (0.52)", "0.68"]
    assert claims.agreement(ours, time) == (8, 16)


def test_claims_are_testable_only_on_the_papers_ground(chosen, tmp_path):
    report, published = sh.study.Report("study", tmp_path), claims.tables(PAPER)
    claims.record(report, published, chosen, PAPER, BOUNDARIES)
    assert (verdicts(report, "claims.csv").verdict == "reproduced").sum() == 10

    one = [table.sel(region=["taiwan"]) for table in published]
    claims.record(report, one, {"taiwan": chosen["taiwan"]}, PAPER, BOUNDARIES)
    assert (verdicts(report, "claims.csv").verdict == "reproduced").sum() == 3

    for change in {"region": (0, 1, 0, 1)}, {"start": np.datetime64("2000", "us")}:
        moved = chosen | {"taiwan": replace(chosen["taiwan"], **change)}
        claims.record(report, published, moved, PAPER, BOUNDARIES)
        assert verdicts(report, "claims.csv").verdict.tolist() == ["not testable"] * 14


def test_verdicts_of_the_contrasts(chosen, tmp_path):
    report, (time, space) = sh.study.Report("study", tmp_path), claims.tables(PAPER)
    claims.record(report, [time, space], chosen, PAPER, BOUNDARIES)
    either_side = xr.concat([time / 2, -time / 2], "surrogate")
    variants = {
        ("Same", "a"): [time, space],
        ("Flips", "b"): [time, space],
        ("Flips", "c"): [-time, None],
        ("Clustered chance", "d"): [either_side, None],
        ("Missing", "e"): [None, None],
    }
    bands = holds.contrast_bands(variants, BOUNDARIES)
    holds.record_contrasts(report, bands, 99, "comcat")
    assert set(verdicts(report, "holds.csv").verdict) == {"undecided"}
    holds.record_contrasts(report, bands, 100, "comcat")
    rows = verdicts(report, "holds.csv").set_index("claim")
    in_time = rows.loc[claims.STRONG_TIME]
    assert in_time.verdict.tolist() == ["survives", "does not survive", "undecided", "undecided"]
    assert in_time.comparisons.tolist() == [1, 2, 1, 0]
    assert rows.loc[claims.SMALL_SPACE].verdict.tolist() == ["survives", "undecided", "undecided"]
    said = holds.answer(
        pd.concat([rows.reset_index(), pd.DataFrame([widening_row("does not survive")])])
    )
    assert "none survives every test, 1 fails a test (strong events cluster more in time" in said


def widening_row(verdict):
    return {"claim": claims.WIDENS, "result": "Half", "verdict": verdict, "comparisons": 8}


def test_the_answer_follows_the_verdicts():
    row = {"claim": claims.FILLS_MAP, "result": "", "verdict": "survives", "comparisons": 1}
    assert holds.answer(pd.DataFrame([row, widening_row("survives")])).startswith("**In part")
    untested = pd.DataFrame([row | {"comparisons": 0}, widening_row("undecided")])
    assert "cannot say" in holds.answer(untested) and "is undecided" in holds.answer(untested)


@pytest.mark.parametrize(("scale", "expected"), [(-0.4, None), (0.4, None), (-1, False), (1, True)])
def test_a_single_value_must_pass_the_noise_of_the_bands(scale, expected):
    time, _ = claims.tables(PAPER)  # a contrast of 0.23
    band = xr.concat([time / 2, -time / 2], "surrogate")
    variants = {("a", "one"): [scale * time, None], ("b", "band"): [band, None]}
    found = holds.contrast_bands(variants, BOUNDARIES)
    assert_allclose(found.noise, [0.95 * 0.23 / 2, 0.05, 0.05, 0.05])
    low, _, high = found[0, 0].values
    assert holds.survives(low, high, found.noise[0].item()) is expected


def test_remarks_name_the_largest_shift_and_a_published_value_within_noise():
    time, space = claims.tables(PAPER)
    printed = holds.contrasts(time, space, BOUNDARIES)
    variants = {("a", "usual"): [time, space], ("a", "complete"): [-time, space]}
    said = holds.remarks(holds.contrast_bands(variants, BOUNDARIES), printed)
    assert f'"{claims.STRONG_TIME}" **from +0.23 to -0.23**' in said
    assert said.count("within the noise") == 1 and claims.STRONG_SPACE in said
    assert "both settings" in holds.remarks(holds.contrast_bands(variants, []), printed)


def test_two_spans_side_by_side():
    published = claims.tables(PAPER)
    rows = claims.then_and_now(published, [-table for table in published], BOUNDARIES)
    assert rows.loc[claims.STRONG_TIME].tolist()[:2] == ["met", "not met"]


@pytest.mark.parametrize(
    ("widths", "verdict", "share"),
    [([0, 0.2], "survives", "10%"), ([0, 2], "does not survive", "100%")],
)
def test_the_verdict_on_the_widening(chosen, tmp_path, widths, verdict, share):
    report = sh.study.Report("study", tmp_path)
    claims.record(report, claims.tables(PAPER), chosen, PAPER, BOUNDARIES)
    observed = xr.Dataset({"width": (("region", "eta"), [[1, 3]])}, {"eta": [0, 1.33]})
    simulated = xr.Dataset({"width": ("eta", widths)}, {"eta": [0, 1.33]})
    growth = holds.widening(observed, simulated.expand_dims(null=list(mf.NULLS), surrogate=19))
    holds.record_widening(report, growth, 0.05, "comcat")
    assert verdicts(report, "holds.csv")[["verdict", "comparisons"]].values.tolist() == [
        [verdict, 2]
    ]
    assert holds.widening_table(growth, ["a"]).iloc[0, 1].startswith(share)


def test_scatter_is_even_by_area_and_stays_in_the_region(chosen):
    for region in "east_china", (170, -170, 0, 60):
        sample = replace(chosen["taiwan"], region=region)
        drawn = mf.scatter(sample, 100, surrogates=range(20), rng=0)
        assert len(sh.select(drawn, region=region)) == 2000
    assert (drawn.latitude < 30).mean() == pytest.approx(0.5 / np.sin(np.pi / 3), abs=0.03)
    assert drawn[-100:].equals(mf.scatter(sample, 100, surrogates=range(19, 20), rng=0))


def test_even_scatter_fills_a_small_grid_better(chosen):
    two = {label: chosen[label] for label in ("west_china", "taiwan")}
    large, small = PROTOCOL.scattered(two, 100, surrogates=2, seed=0).D0.sel(eta=0)
    assert (small > large + 0.05).all()


def test_widening_against_surrogates():
    observed = xr.Dataset({"width": (("region", "eta"), [[1, 3]])}, {"eta": [0, 1.33]})
    widths = [[0, 0.5], [0, 1], [0, 2]]
    simulated = xr.Dataset({"width": (("surrogate", "eta"), widths)}, {"eta": [0, 1.33]})
    found = holds.widening(observed, simulated)
    assert found.p.item() == 2 / 4
    assert "give 50% of" in holds.share_text(found.share)
    assert holds.widening(observed, simulated * np.nan).p.isnull()
    assert "do not widen" in holds.share_text(holds.widening(-observed, simulated).share)


def test_nulls_keep_what_they_should(chosen):
    sample = chosen["taiwan"]
    nulls = PROTOCOL.nulls(sample, None, [0, 1], surrogates=3, seed=0).dimension
    counts = PROTOCOL.spectra(sample, [0]).dimension.sel(eta=0)
    assert abs(nulls.sel(null="shuffled magnitudes", eta=0) - counts).max() < 1e-9
    assert (nulls.sel(null="Poisson", eta=0, q=2) > counts.sel(q=2)).all()
    assert nulls.sel(null="ETAS").isnull().all()


def test_equal_counts(chosen):
    events = chosen["taiwan"].events
    top = mf.largest(chosen, 40)["taiwan"].events
    assert top.magnitude.tolist() == sorted(events.magnitude, reverse=True)[:40]

    drawn = mf.subsets(events, 40, surrogates=range(3), rng=5)
    assert drawn.groupby("surrogate").id.nunique().tolist() == [40] * 3
    assert drawn[80:].equals(mf.subsets(events, 40, surrogates=range(2, 3), rng=5))

    one = {"taiwan": chosen["taiwan"]}
    everything = PROTOCOL.thinned(one, len(events), surrogates=2, seed=0)
    for thinned, whole in zip(everything, PROTOCOL.both(one), strict=True):
        assert abs(thinned - whole).to_array().max() < 1e-9


def test_later_years_begin_where_the_span_ends(chosen, comcat):
    after = mf.later({"comcat": comcat}, chosen)
    assert [s.start for s in after.values()] == [s.end for s in chosen.values()]
    assert after["taiwan"].events.magnitude.min() == 5
    assert mf.later({"comcat": comcat}, after) == {}
