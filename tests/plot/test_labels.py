import io
import shutil
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from matplotlib import font_manager, get_data_path

from seis_helpers.plot import _text, style
from seis_helpers.plot._files import png, save_figure


@pytest.fixture(autouse=True)
def fresh():
    yield
    plt.close("all")
    _text._family_with.cache_clear()
    _text._say_how_to_get_a_font.cache_clear()


def labeled(label, ax):
    ax.plot([label, "b"], [1, 100], label=label)
    ax.set(title=label, yscale="log")
    ax.figure.suptitle(f"In {label}", wrap=True)
    ax.legend()
    return ax


def picture(ax):
    ax.figure.savefig(buffer := io.BytesIO(), format="raw", dpi=40, bbox_inches="tight")
    return buffer.getvalue()


@pytest.mark.parametrize("label", ["$x^$", r"$\nothing$", "from $5 to $10", "$$"])
def test_dollar_signs_are_drawn_as_typed(label):
    escaped = labeled(label.replace("$", r"\$"), plt.subplots()[1])
    assert picture(labeled(label, style.axes(None))) == picture(escaped)


def test_a_notebooks_own_figure_is_mended_too():
    assert png(labeled("$x^$", plt.subplots(layout="constrained")[1])).startswith(b"\x89PNG")


@pytest.mark.parametrize("label", ["Dimension $D_q$", "$b$-value"])
def test_formulas_stay_formulas(label):
    assert picture(labeled(label, style.axes(None))) == picture(labeled(label, plt.subplots()[1]))


def test_a_font_installed_later_is_found(monkeypatch, tmp_path):
    # Matplotlib's STIX font has this kana, and its usual font has not.
    font = shutil.copy(Path(get_data_path(), "fonts/ttf/STIXGeneral.ttf"), tmp_path)
    (tmp_path / "damaged.ttf").write_text("no font")
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [f"{tmp_path}/damaged.ttf", font])
    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    ax = labeled("の", style.axes(None))
    plt.setp(ax.figure.findobj(plt.Text), weight="normal")  # the bold face lacks it
    picture(ax)
    assert ax.get_xticklabels()[0].get_fontfamily()[-1] == "STIXGeneral"


def test_chinese_is_drawn_with_an_installed_font():
    if not _text._family_with(frozenset("台湾四川")):
        pytest.skip("no font with Chinese letters is installed")
    ax = labeled("台湾", style.axes(None))
    picture(ax)
    del ax.figure.draw
    picture(ax)  # unguarded, matplotlib would now warn of any missing letter


def test_with_no_font_we_say_once_how_to_get_one(monkeypatch):
    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        for label in ("台湾", "四川"):
            png(labeled(label, plt.subplots(layout="constrained")[1]))
    assert ["fonts-noto-cjk" in str(warning.message) for warning in caught] == [True]


@pytest.mark.parametrize(("kind", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_figures_for_print_are_the_same_each_time(tmp_path, monkeypatch, kind, start):
    monkeypatch.setenv("SEIS_HELPERS_FIGURES", kind)
    saved = []
    for _ in range(2):
        shown = save_figure(labeled("$x^$", style.axes(None)), tmp_path, "../a b")
        saved.append((tmp_path / f"figure____a_b.{kind}").read_bytes())
    assert saved[0] == saved[1]
    assert saved[0].startswith(start)
    assert (tmp_path / "figure____a_b.png").read_bytes() == shown
