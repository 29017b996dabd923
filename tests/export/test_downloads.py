import io

import pandas as pd
import pytest

from sysurv_widget import Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.export.downloads import download
from sysurv_widget.inference.assess import evidence_for
from tests.cautions.cohorts import cohort


@pytest.mark.parametrize(
    ("kind", "name", "start"),
    [
        ("svg", "subgroup-1.svg", b"<?xml"),
        ("png", "subgroup-1.png", b"\x89PNG"),
        ("pdf", "subgroup-1.pdf", b"%PDF"),
        ("forest", "subgroups-forest.svg", b"<?xml"),
        ("forest_png", "subgroups-forest.png", b"\x89PNG"),
        ("forest_pdf", "subgroups-forest.pdf", b"%PDF"),
        ("members_xlsx", "subgroup-1-members.xlsx", b"PK"),
        ("report", "subgroups.html", b"<!doctype"),
    ],
)
def test_a_file_is_what_its_name_says(explored, kind, name, start):
    explored.subgroups_ = explored.subgroups_[:1]
    file = download(study_of(explored), kind, explored.subgroups_[0])
    assert (file.name, file.content[: len(start)]) == (name, start)


def test_tables_model_and_code_match_the_methods(explored, tmp_path):
    def content(kind):
        return download(study_of(explored), kind, explored.subgroups_[0], "trial").content

    assert content("members") == explored.export_members(tmp_path / "m.csv", 1).read_bytes()
    assert content("code").decode() == explored.to_code("trial")
    table = pd.read_csv(io.BytesIO(content("table")))
    assert table["size"].tolist() == [group.size for group in explored.subgroups_]
    evidence = [evidence_for(study_of(explored), group) for group in explored.subgroups_]
    assert table["estimate"].tolist() == pytest.approx([each.estimate for each in evidence])
    assert table["verdict"].tolist() == [each.verdict.short for each in evidence]
    (tmp_path / "m.json").write_bytes(content("model"))
    assert Sysurv.load(tmp_path / "m.json").subgroups_[0].rule == explored.subgroups_[0].rule
    with pytest.raises(SysurvError, match="no export 'docx'"):
        content("docx")


def test_the_table_has_open_cautions_and_a_note_on_the_figure_that_leads():
    model = Sysurv(0, holdout=0.3).fit(cohort(), time="time", event="event")
    group = model.add("x == True", planned=False)
    model.reveal()
    row = pd.read_csv(io.BytesIO(download(study_of(model), "table").content)).iloc[0]
    assert (row["basis"], row["cautions"]) == ("held out", group.cautions["x"])
    assert row["note"] == evidence_for(study_of(model), group).basis_note
    assert b"cohort_of_2020" in download(study_of(model), "report", None, "cohort_of_2020").content
