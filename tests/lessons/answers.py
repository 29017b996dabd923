"""A pytest plugin that runs the lessons' answers, which nbval would pass over as Markdown.

An answer is a Markdown cell that folds away, with a Python block and the text that it prints. Each
becomes one more nbval cell after the lesson's own, so it runs in the lesson's kernel, and what it
prints must equal that text.
"""

import re
from typing import NamedTuple

import pytest
from nbformat.v4 import new_code_cell, new_output
from nbval.plugin import IPyNbCell, IPyNbFile

_ANSWER = re.compile(
    r"<details>\n<summary>Answer (\d+)</summary>\n\n(.+)\n\n"
    r"```python\n(.+)\n```\n\nThis prints:\n\n```text\n(.+\n)```\n\n</details>",
    re.DOTALL,
)


class Answer(NamedTuple):
    number: str
    prose: str
    code: str
    printed: str


def answers_in(notebook):
    folded = [cell.source for cell in notebook.cells if "<details" in cell.source]
    matches = [_ANSWER.fullmatch(source) for source in folded]
    assert all(matches), f"An answer must have the form {_ANSWER.pattern}"
    return [Answer(*match.groups()) for match in matches]


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        for answer in answers_in(collector.nb):
            printed = new_output("stream", name="stdout", text=answer.printed)
            item = IPyNbCell.from_parent(
                collector,
                name=f"Answer {answer.number}",
                cell_num=len(report.result),
                cell=new_code_cell(answer.code, outputs=[printed], execution_count=1),
                options={"check": True, "skip": False, "check_exception": False},
            )
            report.result.append(item)
    return report
