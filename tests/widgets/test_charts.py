from xml.etree import ElementTree

import numpy as np
import pytest

import fatiguelab as fl
from fatiguelab.widgets import Axis, Chart, SNChart, Table, Text, number, percent, theme
from fatiguelab.widgets.axis import SPAN
from fatiguelab.widgets.marks import MOST_SYMBOLS
from fatiguelab.widgets.picture import picture
from fatiguelab.widgets.text import Download, Messages


def messages_to(widget):
    sent = []
    widget._send = lambda message, buffers=None: sent.append(message)
    return sent


def legend(chart):
    return chart.widget.children[0].value


@pytest.mark.parametrize(
    ("axis", "labels"),
    [
        (Axis("", 1e4, 1e8, log=True), ["10⁴", "10⁵", "10⁶", "10⁷", "10⁸"]),
        (Axis("", 1e-13, 1e-9, log=True), ["10⁻¹³", "10⁻¹²", "10⁻¹¹", "10⁻¹⁰", "10⁻⁹"]),
        (Axis("", 0.01, 0.6, log=True), ["0.01", "0.02", "0.05", "0.1", "0.2", "0.5"]),
        (Axis("", 240, 410, log=True), ["250", "300", "350", "400"]),
        (Axis("", -0.3, 0.3), ["−0.3", "−0.2", "−0.1", "0", "0.1", "0.2", "0.3"]),
        (Axis("", 0, 1, percent=True), ["0%", "20%", "40%", "60%", "80%", "100%"]),
    ],
)
def test_ticks_are_round(axis, labels):
    assert list(axis.tick_labels(8).values()) == labels


def test_a_log_axis_places_and_reads_back():
    axis = Axis("", 1e3, 1e7, log=True)
    assert axis.position([1e3, 1e4, 1e7]) == pytest.approx([0, SPAN / 4, SPAN])
    assert axis.value(SPAN / 2) == pytest.approx(1e5)


def test_no_x_sent_to_the_page_is_non_finite():
    line = Chart(Axis("", 1, 100, log=True)).line()
    line.set([np.inf, 10, np.nan, 10, 0, -1, np.nan], np.linspace(0, 1, 7))
    x, y = line.drawn.x, line.drawn.y
    assert np.isfinite(x).all()
    assert x[0] > SPAN
    assert x[4] < 0
    assert np.isnan(y).tolist() == [False, False, True, False, False, False]


def test_a_changed_mark_costs_one_message_and_an_unchanged_one_none():
    line = Chart().line()
    sent = messages_to(line.drawn)
    curves = np.random.default_rng(1).uniform(size=(2, 20, 30))
    line.set(*curves)
    line.set(*curves)
    assert len(sent) == 1


def test_a_failed_picture_changes_nothing():
    chart = Chart()
    line = chart.line("Mine")
    line.set([0, 1], [0, 1])

    def fail():
        with picture():
            line.set([0, 1], [1, 0])
            chart.set_axes(Axis("Other", 5, 6))
            chart.read("Never shown")
            raise fl.ParameterError("No.")

    with pytest.raises(fl.ParameterError):
        fail()
    assert (line.y.tolist(), line.drawn.y.tolist()) == ([0, 1], [0, SPAN])
    assert (chart.x, chart.reading) == (Axis(), "")


def test_marks_follow_new_axes_and_empty_ones_leave_the_legend():
    chart = Chart()
    bars = chart.bars("<Counts>")
    bars.histogram([0, 0.5, 1], [0.2, 0.4])
    chart.set_axes(y=Axis("", 0, 2))
    assert np.nanmax(bars.drawn.y) == 0.2 * SPAN
    assert "&lt;Counts&gt;" in legend(chart)
    bars.clear()
    assert "Counts" not in legend(chart)


def test_a_band_leaves_out_unknown_points():
    band = Chart().band()
    band.set_across([0, 0.5, 1], [0.1, np.nan, 0.3], [0.2, 0.5, 0.4])
    assert (band.x.tolist(), band.y.tolist()) == ([0.1, 0.3, 0.4, 0.2], [0, 1, 1, 0])


def test_many_specimens_are_thinned_but_a_lone_one_stays():
    model = fl.MODELS["basquin"](a=30, m=-10, sigma=0.2)
    stress = np.random.default_rng(1).uniform(200, 400, 100_000)
    data = fl.SNData([*stress, 400], [*model.sample(stress, 2), 1e7])
    chart = SNChart()
    chart.show_data(data)
    assert 300 < len(chart.failures.drawn.x) <= MOST_SYMBOLS
    assert len(data) - 1 in chart.failures.shown


def test_quantile_curves_are_the_models_and_run_out_to_its_limit():
    model = fl.MODELS["pascual-meeker"](a=35, m=-11.7, sigma=0.3, E=295, sigma_E=9)
    chart = SNChart()
    chart.show_data(fl.datasets.load("woehler452"))
    chart.show_model(model)
    lives, stresses = chart.median.x, chart.median.y
    finite = np.isfinite(lives)
    assert model.cdf(lives[finite], stresses[finite]) == pytest.approx(0.5)
    assert stresses[finite].min() == pytest.approx(295, abs=0.5)
    assert chart.y.label == "Stress (MPa), measure not stated"


def test_users_text_stays_text():
    hostile = '<img src=x onerror="1">'
    table, notes, link = Table([hostile], caption=hostile), Messages(), Download(hostile)
    table.set([[hostile]])
    notes.set([hostile, hostile])
    link.set(hostile, "content")
    for part in (table, notes, link, Text(f"**{hostile}**")):
        assert "<img" not in part.widget.value
        assert "&lt;img" in part.widget.value


def test_numbers_read_well():
    values = (0.18107, -14.0045, 52_345, 999_999, 5_106_828, 4.46e-12, np.inf, np.nan)
    shown = ["0.181", "−14.0", "52,300", "1.00×10⁶", "5.11×10⁶", "4.46×10⁻¹²", "∞", "–"]
    assert list(map(number, values)) == shown
    shares = ["0%", "under 0.001%", "5%", "27.2%", "over 99.9%", "100%"]
    assert list(map(percent, (0, 1e-9, 0.05, 0.27206, 0.99999, 1))) == shares


@pytest.mark.parametrize("color", theme.COLORS)
def test_each_colour_has_a_contrast_of_three_on_both_themes(color):
    def luminance(code):
        channels = np.array(list(bytes.fromhex(code[1:]))) / 255
        linear = np.where(channels < 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
        return linear @ [0.2126, 0.7152, 0.0722] + 0.05

    assert luminance("#ffffff") / luminance(color) >= 3
    assert luminance(color) / luminance("#111111") >= 3


def test_run_outs_that_overlap_are_counted():
    stress = [270] * 9 + [280] * 3 + [290, 400]
    cycles = [1e7] * 8 + [1.02e7] + [1e7] * 4 + [1e5]
    chart = SNChart()
    chart.show_data(fl.SNData(stress, cycles, [1] * 13 + [0]))
    counts = ElementTree.fromstring(f"<svg>{chart.runouts.counts.svg}</svg>")
    assert [count.text for count in counts] == ["×9", "×3"]
    heights = np.array([1 - float(count.get("y")[:-1]) / 100 for count in counts])
    assert chart.y.value(heights * SPAN) == pytest.approx([270, 280], abs=0.01)


def test_labels_that_move_share_one_message_with_the_reading_and_stay_text():
    chart = Chart(Axis("", 0, 10), Axis("", 0, 1))
    first, second = chart.callout(), chart.labels()
    sent = messages_to(chart.widget.children[-1])
    with picture():
        first.at(2, 0.5, "<b>steel</b>")
        second.set([1, 3], [0.1, 0.2], ["one", "two"])
        chart.read("It **moved**.")
    assert len(sent) == 1
    page = ElementTree.fromstring(f"<div>{chart.widget.children[-1].value}</div>")
    assert list(page.itertext()) == ["<b>steel</b>", "one", "two", "It ", "moved", "."]


def test_a_callout_has_its_dot_only_while_the_place_is_in_view():
    chart = Chart(Axis("", 0, 10), Axis("", 0, 1))
    name = chart.callout(dot=True)
    name.at(2, 0.25, "here")
    dot = ElementTree.fromstring(f"<svg>{name.svg}</svg>").find("circle")
    assert (dot.get("cx"), dot.get("cy")) == ("20.00%", "75.00%")
    name.at(12, 0.25, "beyond")
    assert [part.tag for part in ElementTree.fromstring(f"<svg>{name.svg}</svg>")] == ["text"]


def test_a_callout_sits_on_the_part_of_its_line_that_is_in_view():
    chart = Chart(Axis("", 0, 10), Axis("", 0, 1))
    line, name = chart.line(), chart.callout()
    line.set([0, 10], [0, 2])
    name.on(line, "rising", along=1)
    assert (name.x[0], name.y[0]) == pytest.approx((5, 1), abs=0.02)
    line.horizontal(3)
    name.on(line, "out of view")
    assert name.x.size == 0
