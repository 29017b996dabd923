"""What a teacher relies on. nbval runs the lessons, and with answers.py their answers too."""

import re
from pathlib import Path

import nbformat
import pytest

from scripts.build_site import without_answers
from tests.lessons.answers import answers_in

ROOT = Path(__file__).parents[2]
LESSONS = {path.name: nbformat.read(path, 4) for path in sorted(ROOT.glob("notebooks/*.ipynb"))}
TEACHING = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
each_lesson = pytest.mark.parametrize("name", LESSONS)


def prose(name):
    return "\n\n".join(cell.source for cell in LESSONS[name].cells if cell.cell_type == "markdown")


def questions(name):
    return dict(re.findall(r"^\*\*Exercise (\d+)\.\*\* (.+)$", prose(name), re.MULTILINE))


def numbers(text):
    return set(re.findall(r"\d+(?:\.\d+)?", re.sub(r"(?<=\d),(?=\d{3})", "", text)))


def test_the_answers_are_run(pytestconfig):
    assert pytestconfig.pluginmanager.has_plugin("tests.lessons.answers")


@each_lesson
def test_a_lesson_states_its_aims_and_the_length_that_teachers_are_told(name):
    opening = LESSONS[name].cells[0].source
    assert "**Aims.**" in opening
    minutes = re.search(r"\*\*Length\.\*\* About (\d+) minutes", opening)[1]
    assert re.search(rf"^\| \[[^]]+\]\(\.\./notebooks/{name}\) \| {minutes} \|", TEACHING, re.M)


@each_lesson
def test_a_lesson_ends_with_exercises_that_each_have_an_answer(name):
    assert re.findall(r"^## (.+)$", prose(name), re.MULTILINE)[-1] == "Exercises"
    assert len(questions(name)) >= 2
    assert [answer.number for answer in answers_in(LESSONS[name])] == list(questions(name))


@each_lesson
def test_an_answer_quotes_only_numbers_that_were_asked_about_or_printed(name):
    for answer in answers_in(LESSONS[name]):
        known = numbers(f"{questions(name)[answer.number]} {answer.printed} 1")  # 1 is no effect.
        quoted = numbers(re.sub(r"`.*?`|\$.*?\$|\[.*?\]\(.*?\)", "", answer.prose))
        assert quoted <= known, f"Answer {answer.number}"


@each_lesson
def test_links_lead_to_lessons(name):
    """The manual is not installed with the lessons, so a link to it would break."""
    assert set(re.findall(r"\]\((?!\w+:)([^)#]+)", prose(name))) <= set(LESSONS)


def test_there_are_two_classes_of_ninety_minutes():
    classes = re.findall(r"^## Class .*?(?=^## )", TEACHING, re.MULTILINE | re.DOTALL)
    steps = [re.findall(r"^\| (\d+) \|", each, re.MULTILINE) for each in classes]
    assert [sum(map(int, minutes)) for minutes in steps] == [90, 90]


@each_lesson
def test_the_download_without_answers_keeps_the_exercises(name):
    bare = without_answers(LESSONS[name])
    text = "\n".join(cell.source for cell in bare.cells)
    assert answers_in(bare) == []
    assert all(question in text for question in questions(name).values())
