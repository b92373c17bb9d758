"""A message names a setting, and each way into the program says it in its own words."""

import ast
import inspect
import re

import pytest

import tarvos3d as api
from tarvos3d.wording.fields import FIELDS
from tests.support.terminal import ROOT, tarvos3d


def texts_below_the_terminal():
    for path in (ROOT / "tarvos3d").rglob("*.py"):
        if "cli" not in path.relative_to(ROOT).parts:
            nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
            docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
            constants = (node for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
            yield from (node.value for node in constants if isinstance(node.value, str))


def test_no_message_below_the_terminal_names_a_flag_or_an_unknown_setting():
    texts = list(texts_below_the_terminal())
    assert [text for text in texts if re.search(r"(?<![\w-])--[a-z]", text)] == []
    keywords = {keyword for text in texts for keyword in re.findall(r"`([a-z_]+)[`=]", text)}
    assert "date_order" in keywords and keywords <= set(FIELDS)


def test_the_keywords_are_those_of_the_functions():
    functions = api.read_observations, api.measure_photos, api.read_elements
    offered = {name for function in functions for name in inspect.signature(function).parameters}
    assert set(FIELDS) - offered == {"annotate", "trail", "designator", "norad_id"}


def test_a_python_caller_is_told_the_keyword_and_the_terminal_the_flag(tmp_path):
    (table := tmp_path / "t.csv").write_text("time,alt,az\n03/04/2024 20:00:00Z,40.1,100.2\n")
    with pytest.raises(api.InputError, match="`date_order=dmy`"):
        api.read_observations(table, api.Site(47, 9))
    assert "--date-order dmy" in tarvos3d("reduce", table, "--site", "47,9").err
