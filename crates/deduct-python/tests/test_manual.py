"""The Python in the README and the manual, and what ships with the module."""

import doctest
import importlib.metadata
import importlib.resources
import inspect
import re

import pytest

import deduct
import deduct.testing
from conftest import ROOT

BLOCK = re.compile(r"^```(python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES = [page for page in PAGES if "import deduct" in page.read_text("utf-8")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_blocks_of_a_page_make_one_program(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    text, names = page.read_text("utf-8"), {}
    for block in BLOCK.finditer(text):
        language, code = block.groups()
        line = text.count("\n", 0, block.start(2))
        if language == "python":
            exec(compile("\n" * line + code, page, "exec"), names)  # noqa: S102
        else:
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), line)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs


def test_the_manual_has_examples():
    assert ROOT / "docs/python.md" in PAGES


def test_the_front_page_example_is_right():
    assert doctest.testmod(deduct) == (0, 3)


@pytest.mark.parametrize("module", [deduct, deduct.testing])
def test_each_public_name_has_a_docstring(module):
    for name in module.__all__:
        item = getattr(module, name)
        members = [getattr(item, key) for key in vars(item) if not key.startswith("_")]
        members = [member for member in members if not inspect.ismemberdescriptor(member)]
        assert all(each.__doc__ for each in [item, *members]), name


def test_the_types_and_the_version_are_installed():
    files = importlib.resources.files("deduct")
    assert (files / "py.typed").is_file() and (files / "_native.pyi").is_file()
    assert deduct.__version__ == importlib.metadata.version("deduct")
