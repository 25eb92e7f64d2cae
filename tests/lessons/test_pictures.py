from xml.etree import ElementTree

import numpy as np
import pytest

import fatiguelab as fl
from fatiguelab.course import pictures
from fatiguelab.data.example_files import EXAMPLES


@pytest.mark.parametrize(
    ("ends", "ticks"),
    [((1e-1, 1e2), ["10⁻¹", "10⁰", "10¹", "10²"]), ((190, 420), ["2×10²", "3×10²", "4×10²"])],
)
def test_a_log_axis_has_its_ticks_in_plain_characters(ends, ticks):
    shown = pictures.chart(lambda axes: axes.set(xscale="log", xlim=ends, yticks=[]), "Ticks")
    svg = ElementTree.fromstring(shown[shown.index("<svg") : shown.rindex("</div>")])
    assert [text.text for text in svg.findall(".//{*}text")] == ticks


@pytest.mark.parametrize(
    ("color", "cycles", "stress"), [("blue", 1, 1), ("orange", 1e-3, 1), ("green", 1, 1 / 0.45)]
)
def test_the_three_readings_are_those_of_the_example_file(color, cycles, stress):
    shown = pictures.diagram("three-readings")
    svg = ElementTree.fromstring(shown[shown.index("<svg") : shown.rindex("</div>")])
    ticks = {text.text: text for text in svg.findall("{*}text")}
    left, right = (float(ticks[name].get("x")) for name in ("10²", "10⁷"))
    # A tick's baseline lies 4 pixels below its level.
    low, high = (float(ticks[name].get("y")) - 4 for name in ("300", "1000"))
    dots = svg.findall(f"{{*}}circle[@class='{color} solid']")
    x, y = np.array([[dot.get("cx"), dot.get("cy")] for dot in dots], dtype=float).T
    data = fl.read_sn(EXAMPLES["German spreadsheet"])
    lives, stresses = 10 ** (2 + 5 * (x - left) / (right - left)), (low - y) / (low - high)
    assert lives == pytest.approx(cycles * data.cycles[data.failed], rel=0.02)
    assert 300 * (1000 / 300) ** stresses == pytest.approx(
        stress * data.stress[data.failed], rel=0.01
    )
