"""Draw the README's figure, docs/_static/west_china.png, from the national catalog."""

import warnings
from pathlib import Path

import seis_helpers as sh
from seis_helpers.study import show, trends

with warnings.catch_warnings(action="ignore", category=sh.SetAsideWarning):
    china = {"china": sh.load_catalog("china")}
spans = {"default": sh.study.published("sizer")["span"]}
usual = sh.study.samples(china, ["west_china"], spans=spans)["west_china"]
complete = usual.complete()
tested = trends.calibrate(
    complete, complete.etas(), eta=[0], bins=512, alpha=0.05, surrogates=199, seed=0
)
maps = {
    f"Published test, M ≥ {usual.min_magnitude:g}": sh.sizer(
        usual.series(0, 512), bandwidths=tested["bandwidth"]
    ),
    f"Complete magnitudes, M ≥ {complete.min_magnitude:g}": tested.assign(
        trend=tested["published"]
    ),
    "… and allowing for aftershocks": tested,
}
sh.plot.use_style()
figure, axs = sh.plot.panels(3, height=2.4, sharey=True)
for ax, (title, result) in zip(axs, maps.items(), strict=True):
    sh.plot.sizer_map(result, ax=ax).set(title=title, ylabel="")
axs[0].set_ylabel("Smoothing (years)")
figure.suptitle("Did earthquakes in West China grow more frequent? One catalog, three answers")
target = Path(__file__).parents[1] / "docs/_static/west_china.png"
target.write_bytes(show.png(sh.plot.sizer_key(axs[0])))
