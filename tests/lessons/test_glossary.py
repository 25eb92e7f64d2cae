"""The glossary's tables of symbols name parameters that exist."""

import re

import nbformat

import fatiguelab as fl
from fatiguelab._shipped_files import shipped_folder


def test_each_name_belongs_to_its_model_and_each_model_is_there():
    cells = nbformat.read(shipped_folder("lessons") / "glossary.ipynb", 4).cells
    text = "\n".join(cell.source for cell in cells)
    rows = re.findall(r"\| `([a-z-]+)` \|([^|]*)\|$", text, flags=re.MULTILINE)
    assert {model for model, _ in rows} == {*fl.SN_MODELS, "paris", "daniels-markov"}
    for model, names in rows:
        declared = {parameter.name for parameter in fl.MODELS[model].parameters}
        assert set(re.findall(r"`(\w+)`", names)) <= declared, model
