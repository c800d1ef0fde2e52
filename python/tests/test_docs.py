"""The examples in the manual."""

import doctest
import re
from pathlib import Path

import pytest


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "python/DESCRIPTION.md"])
def test_examples(page):
    text = (Path(__file__).parents[2] / page).read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, page, page, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert (failed, tried > 3) == (0, True)


def test_the_first_script_prints_what_its_page_says(capsys):
    text = (Path(__file__).parents[2] / "docs/start/frames.md").read_text(encoding="utf-8")
    script, output = re.findall(r"```(?:python|text)\n(.*?)```", text, re.DOTALL)
    exec(script, {})
    assert capsys.readouterr().out == output
