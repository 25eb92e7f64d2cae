"""The glossary's terms lead to lessons that use them, and its symbols to parameters that exist."""

import re

import nbformat

import fatiguelab as fl
from fatiguelab._shipped_files import shipped_folder

FOLDER = shipped_folder("lessons")


def text_of(filename):
    cells = nbformat.read(FOLDER / filename, 4).cells
    return "\n".join(cell.source for cell in cells)


def test_each_term_is_used_in_the_lessons_it_points_to():
    rows = re.findall(r"^\| \*\*(.+?)\*\* \|.*\|(.+)\|$", text_of("glossary.ipynb"), re.MULTILINE)
    assert len(rows) > 100
    lessons = {path.name: text_of(path.name).lower() for path in FOLDER.glob("*.ipynb")}
    unused = [
        (term, filename)
        for term, links in rows
        for filename in re.findall(r"\((.+?)\)", links)
        # Stems, since a lesson may say "pooled" for "pooling" or "maxima" for "maximum".
        if not all(word[:4] in lessons[filename] for word in re.findall(r"\w{4,}", term.lower()))
    ]
    assert unused == []


def test_each_name_belongs_to_its_model_and_each_model_is_there():
    text = text_of("glossary.ipynb")
    rows = re.findall(r"\| `([a-z-]+)` \|([^|]*)\|$", text, flags=re.MULTILINE)
    assert {model for model, _ in rows} == {*fl.SN_MODELS, "paris", "daniels-markov"}
    for model, names in rows:
        declared = {parameter.name for parameter in fl.MODELS[model].parameters}
        assert set(re.findall(r"`(\w+)`", names)) <= declared, model
