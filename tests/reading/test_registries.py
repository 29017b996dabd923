"""Made-up rows in the layouts of the cancer registries' exports."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import read_table
from sysurv_widget.core.errors import DataError, DataWarning
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.reading.proposal import propose
from tests.reading.cohort import feature_of, notes_of, read


def read_as_proposed(frame):
    return read(frame, **propose(frame).endpoints[0].options)


def ids(cohort):
    return [f"CASE-{i:04}" for i in range(len(cohort))]


def test_cbioportal(cohort, tmp_path):
    relapse = cohort.marker > 5
    table = pd.DataFrame({"PATIENT_ID": ids(cohort), "AGE": cohort.age, "ER_STATUS": cohort.smoker})
    for endpoint, event, labels in (
        ("DFS", relapse, ("1:Recurred/Progressed", "0:DiseaseFree")),
        ("OS", cohort.event, ("1:DECEASED", "0:LIVING")),
        ("PFS", relapse, ("1:PROGRESSION", "0:CENSORED")),
        ("DSS", cohort.event & relapse, ("1:DEAD WITH TUMOR", "0:ALIVE OR DEAD TUMOR FREE")),
    ):
        table[f"{endpoint}_STATUS"] = np.where(event, *labels)
        table[f"{endpoint}_MONTHS"] = cohort.time / (32 if endpoint in ("OS", "DSS") else 64)
    comments = "".join(
        "#" + "\t".join([cell] * table.shape[1]) + "\n"
        for cell in ("Name", "What it is, at length", "STRING", "1")
    )
    path = tmp_path / "data_clinical_patient.txt"
    path.write_text(comments + table.to_csv(sep="\t", index=False))

    frame = read_table(path)
    assert [endpoint.options for endpoint in propose(frame).endpoints] == [
        {"time": f"{name}_MONTHS", "event": f"{name}_STATUS"}
        for name in ("OS", "DFS", "PFS", "DSS")
    ]
    with pytest.warns(DataWarning, match="Took line 5 as the header"):
        prepared = prepare(path, time="DSS_MONTHS", event="DSS_STATUS")
    assert_array_equal(prepared.table.outcome.event, cohort.event & relapse)
    assert_array_equal(prepared.table.outcome.time, cohort.time / 32)
    assert prepared.info.features == ["AGE", "ER_STATUS"]


def test_tcga_biotab(cohort, tmp_path):
    dead = cohort.event == 1
    table = pd.DataFrame(
        {
            "bcr_patient_barcode": ids(cohort),
            "age_at_diagnosis": cohort.age,
            "vital_status": np.where(dead, "Dead", "Alive"),
            "last_contact_days_to": cohort.time.where(~dead, "[Not Available]"),
            "death_days_to": cohort.time.where(dead, "[Not Applicable]"),
        }
    )
    header, *rows = table.to_csv(sep="\t", index=False).splitlines()
    codes = "\t".join(["CDE_ID:", *["CDE_ID:2006657"] * 4])
    (path := tmp_path / "biotab.txt").write_text("\n".join([header, header.upper(), codes, *rows]))

    frame = read_table(path)
    assert (list(frame.columns), len(frame)) == (list(table.columns), len(cohort))
    prepared = read_as_proposed(frame)
    assert_array_equal(
        [prepared.table.outcome.time, prepared.table.outcome.event], [cohort.time, dead]
    )
    assert prepared.info.features == ["age_at_diagnosis"]


@pytest.mark.parametrize("dotted", [False, True])
def test_gdc(cohort, tmp_path, dotted):
    dead = cohort.event == 1
    table = pd.DataFrame(
        {
            "cases.case_id": ids(cohort),
            "demographic.days_to_birth": -365 * cohort.age,
            "demographic.days_to_death": cohort.time.where(dead, "'--"),
            "demographic.vital_status": np.where(dead, "Dead", "Alive"),
            "demographic.year_of_death": (2000 + cohort.age % 9).where(dead, "'--"),
            "diagnoses.days_to_last_follow_up": cohort.time.where(~dead, cohort.time // 2),
        }
    ).rename(columns=lambda name: name if dotted else name.split(".")[1])
    per_treatment = pd.concat([table.assign(treatment=kind) for kind in ("Drug", "Radiation")])
    per_treatment.to_csv(path := tmp_path / "clinical.tsv", sep="\t", index=False)

    frame, case = read_table(path), table.columns[0]
    with pytest.raises(DataError, match=rf"One row per subject.*subject='{case}'"):
        read_as_proposed(frame)
    prepared = read(frame, subject=case, **propose(frame).endpoints[0].options)
    assert_array_equal(
        [prepared.table.outcome.time, prepared.table.outcome.event], [cohort.time, dead]
    )
    assert prepared.info.features == [table.columns[1]]


def test_seer(cohort, tmp_path):
    race, age = "Race recode (W, B, AI, API)", "Age recode with single ages and 85+"
    table = pd.DataFrame(
        {
            age: [f"{years} years" if years < 85 else "85+ years" for years in cohort.age],
            race: np.where(cohort.smoker, "White", "Unknown"),
            "Survival months": ["Unknown", *(f"{months:04}" for months in cohort.time[1:])],
            "COD to site recode": np.where(cohort.event, cohort.grade, "Alive"),
            "Vital status recode (study cutoff used)": np.where(cohort.event, "Dead", "Alive"),
            "Tumor size": ["Blank(s)", "Unknown", *(f"{size:03}" for size in cohort.age[2:])],
        }
    )
    table.to_csv(path := tmp_path / "export.txt", index=False, quoting=1)

    frame = read_table(path)
    assert_array_equal(frame["Tumor size"], [np.nan, np.nan, *cohort.age[2:]])
    prepared = read_as_proposed(frame)
    assert_array_equal(prepared.table.outcome.time, [np.nan, *cohort.time[1:]])
    assert prepared.info.features == [age, race, "Tumor size"]
    assert_array_equal(feature_of(prepared, age)[1], cohort.age.clip(upper=85))
    assert feature_of(prepared, race)[0].levels == ("Unknown", "White")
    assert "'Unknown' (1) as missing" in notes_of(prepared)
