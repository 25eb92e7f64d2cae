from xml.etree import ElementTree

import pytest

from fatiguelab.course import pictures


@pytest.mark.parametrize(
    ("ends", "ticks"),
    [((1e-1, 1e2), ["10⁻¹", "10⁰", "10¹", "10²"]), ((190, 420), ["2×10²", "3×10²", "4×10²"])],
)
def test_a_log_axis_has_its_ticks_in_plain_characters(ends, ticks):
    shown = pictures.chart(lambda axes: axes.set(xscale="log", xlim=ends, yticks=[]), "Ticks")
    svg = ElementTree.fromstring(shown[shown.index("<svg") : shown.rindex("</div>")])
    assert [text.text for text in svg.findall(".//{*}text")] == ticks
