import base64
import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from IPython.core.formatters import DisplayFormatter

from sysurv_widget import Sysurv, __version__
from sysurv_widget.estimator import study_of
from sysurv_widget.inference import wording
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.wording import interval_text
from sysurv_widget.rules.readable import rule_text
from sysurv_widget.steering import repruned
from sysurv_widget.synthetic import make_survival_data
from tests.export.designs import designed
from tests.inference.models import OUTCOME, quick_fit

MARKUP = "<u>a & b</u> $\\x$ 年齢"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def no_figures(monkeypatch):
    """Rendering takes most of a report's time."""
    monkeypatch.setattr("sysurv_widget.export.markup.image_bytes", lambda *_: b"")


def report(model, folder, **options):
    return Page(model.report(folder / "report.html", **options).read_text(encoding="utf-8"))


def test_the_report_is_offline_and_tells_the_whole_analysis(explored, tmp_path):
    page = report(explored, tmp_path)
    assert not page.tags & {"script", "link", "iframe"}
    assert len(page.links) == 2 + len(explored.subgroups_)  # the forest, the nulls, and curves
    assert all(link.startswith("data:image/svg+xml") for link in page.links)
    holdout = study_of(explored).record.holdout[explored.subgroups_[0].rule]
    expected = [str(group.rule) for group in explored.subgroups_]
    expected += [holdout.verdict, wording.ratio_text(holdout.effects.hazard_ratio)]
    expected += [evidence_for(study_of(explored), g).sentence for g in explored.subgroups_]
    expected += [*explored.data_.notes, explored.remaining().sentence]
    expected += [explored.to_code("your_data"), "look 1 at cohort 1, of 500 subjects"]
    expected += ["optimistic", "Outside cohort", "3 resamples", "revealed 1 time", "n_trees=20"]
    expected += ["chosen after a reveal", f"sysurv-widget {__version__}"]
    assert [text for text in expected if text not in page.text] == []


def first_screen(model, folder):
    html = model.report(folder / "report.html").read_text(encoding="utf-8")
    screen, _, rest = html.partition("<h2>")
    text = " ".join(Page(rest).text.split())
    assert all(line in text for line in model.methods().splitlines())
    return Page(screen).text.replace("\N{NO-BREAK SPACE}", " ")


@pytest.mark.parametrize(
    ("design", "words"),
    [
        ("plain", r"were free of the event, against \d+% of the rest\."),
        ("adjusted", r"of the rest \(standardised for x3 and site\)"),
        ("competing", "had experienced relapse"),
        ("all", "if treated(?s:.*)exploratory"),
        ("weights", r"of the rest \(weighted\)"),
    ],
)
@pytest.mark.usefixtures("no_figures")
def test_the_first_page_tells_each_design_in_a_sentence(design, words, tmp_path):
    model, _ = designed(design)
    group = model.add("x1 > 0.55 and x2 > 0.55")
    text = first_screen(model, tmp_path)
    assert re.search(f"Marker > 0.55(?s:.*)% of these {group.size} .*{words}", text)
    sentence = evidence_for(study_of(model), group).sentence
    assert sentence in text
    assert interval_text(evidence_for(study_of(model), group).ratio) in text
    assert "for this rule of your own" in text
    assert sentence in first_screen(Sysurv.load(model.save(tmp_path / "model.json")), tmp_path)


@pytest.mark.usefixtures("no_figures")
def test_a_finding_that_fails_in_the_holdout_is_not_told_as_one(frame, tmp_path):
    model = quick_fit(frame, 0, holdout=0.3)
    model.add("site == east")
    size = model.reveal()["unseen_size"].iloc[0]
    text = first_screen(model, tmp_path)
    assert f"of these {size} held-out subjects" in text
    assert "not confirmed" in text


@pytest.mark.usefixtures("no_figures")
def test_a_caution_stands_beside_its_finding_with_the_question(frame, tmp_path):
    model = quick_fit(frame, 1)
    study, (group,) = study_of(model), model.subgroups_
    study.subgroups = [replace(group, cautions={"x1": "Immortal time: nobody left early."})]
    said = "Immortal time. Nobody left early. Was x1 known when follow-up began?"
    assert said in first_screen(model, tmp_path)


def test_a_report_does_not_reveal(frame, tmp_path):
    model = quick_fit(frame, 0, holdout=0.2)
    page = report(model, tmp_path)
    assert "100 more subjects, sealed" in page.text
    assert "not been tried" in page.text
    assert model.n_reveals_ == 0


def test_a_model_without_data_reports_its_stored_figures(explored, tmp_path):
    page = report(Sysurv.load(explored.save(tmp_path / "model.json")), tmp_path)
    ratio = explored.summary().filter(regex="^hazard_ratio").iloc[0]
    assert wording.ratio_text(tuple(ratio)) in page.text
    assert "without its data" in page.text


@pytest.mark.usefixtures("no_figures")
def test_why_the_search_stopped_is_shown_once_everywhere(frame, tmp_path):
    model = quick_fit(frame, 0)
    for _ in range(2):
        assert model.discover(exclude=model.data_.features) is None
        pages = (report(model, tmp_path), Page(model._repr_html_()))
        for text in (repr(model.summary()), *(page.text for page in pages)):
            assert " ".join(text.split()).count(model.stop_reason_) == 1
        model.add("x0 <= 0.5")


@pytest.mark.parametrize(("make", "words"), [(Sysurv, "crosses"), (Sysurv.paper, "longer mixed")])
@pytest.mark.usefixtures("no_figures")
def test_direction_any_is_put_in_words(tmp_path, make, words):
    frame = make_survival_data(2000, 3, crossing=True, random_state=0).frame
    model = make(n_subgroups=1, epochs=60, n_trees=20, random_state=0).fit(frame, **OUTCOME)
    assert model.subgroups_[0].direction == "any"
    assert re.search(f"found for [^.]*{words}", report(model, tmp_path).text)
    assert wording.CROSSING_NOTE in model.summary().attrs["caption"]


def test_a_user_s_text_stays_text(frame, tmp_path):
    frame = frame.rename(columns={"x0": MARKUP}).replace({"west": MARKUP})
    model = quick_fit(frame, 0)
    group = model.add(f"`{MARKUP}` <= 0.5 and site == `{MARKUP}`", name=f"{MARKUP}\x07")
    page = report(model, tmp_path, title=MARKUP)
    shown = (model, model.summary(), model.explain(group))
    for each in (page, *(Page(thing._repr_html_()) for thing in shown)):
        assert "u" not in each.tags
        assert MARKUP in each.text
    svg = ElementTree.fromstring(base64.b64decode(page.links[1].partition(",")[2]))
    assert MARKUP in "".join(svg.itertext())


def test_a_notebook_shows_the_table_once_fitted_and_the_diagram_before(explored):
    fitted, unfitted = (DisplayFormatter().format(model)[0] for model in (explored, Sysurv()))
    page = Page(fitted["text/html"])
    study, group = study_of(explored), explored.subgroups_[0]
    evidence = evidence_for(study, group)
    shown = (
        rule_text(study.info, group.rule),
        wording.ratio_text(evidence.ratio),
        evidence.basis_note,
    )
    assert all(part in page.text for part in (*shown, evidence.verdict.short))
    assert "script" not in page.tags
    assert "sk-container" in unfitted["text/html"]


@pytest.mark.usefixtures("no_figures")
def test_rows_of_deleted_and_changed_subgroups_are_marked(explored, tmp_path):
    def marks():
        html = explored.report(tmp_path / "report.html").read_text(encoding="utf-8")
        return re.findall(r">(\d)</td>\s*<td[^>]*>(deleted|changed) since", html)

    assert marks() == []
    bounds = study_of(explored).record.stability.thresholds.index.value_counts()
    explored.remove(2)
    assert marks() == [("2", "deleted")] * (1 + bounds[2])
    explored.subgroups_[0] = repruned(study_of(explored), explored.subgroups_[0], 0.1)
    assert marks().count(("1", "changed")) == 1 + bounds[1]
