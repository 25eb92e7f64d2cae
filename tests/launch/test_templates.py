"""A page's template is compiled once, and again only when it changes."""

import nbformat
from jinja2 import Environment
from nbconvert import HTMLExporter

from fatiguelab.launch.templates import CompileOnce


def test_only_a_new_or_changed_template_is_compiled(monkeypatch, tmp_path):
    compiled, compile_source = [], Environment.compile

    def noting(environment, source, *args, **kwargs):
        compiled.append(source)
        return compile_source(environment, source, *args, **kwargs)

    def page(template, prose):
        (tmp_path / "page.j2").write_text(template)
        exporter = HTMLExporter(template_file=str(tmp_path / "page.j2"))
        exporter.register_preprocessor(CompileOnce, enabled=True)
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(prose)])
        return exporter.from_notebook_node(notebook)[0]

    monkeypatch.setattr(Environment, "compile", noting)
    first, second = "a {{ nb.cells[0].source }}", "b {{ nb.cells[0].source }}"
    pages = [page(first, "one"), page(first, "two"), page(second, "three")]
    assert pages == ["a one", "a two", "b three"]
    assert compiled == [first, second]
