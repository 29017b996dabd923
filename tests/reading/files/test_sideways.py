import numpy as np
import pandas as pd
import pytest

from sysurv_widget import datasets, read_table
from sysurv_widget.reading.files.transposed import sideways_hint


def matrix(n_rows, columns):
    values = np.random.default_rng(0).normal(size=(n_rows, len(columns)))
    return pd.DataFrame(values, columns=columns).rename(index="probe_{}_at".format)


@pytest.mark.parametrize("pattern", ["GSM10{}", "TCGA-{:X}B-A0{:X}-01"])
def test_genes_in_rows(pattern):
    frame = matrix(300, [pattern.format(j, j) for j in range(40)])
    assert "df.T.join(outcomes)" in sideways_hint(frame)
    described = frame.assign(entrez="x").iloc[:, ::-1].reset_index(names="ID_REF")
    assert "df.set_index('ID_REF').T.join(outcomes)" in sideways_hint(described)


def test_the_advice_gives_a_turned_file_back(cohort, tmp_path):
    cohort.rename(index="P{}".format).T.to_csv(path := tmp_path / "a.csv", index_label="item")
    frame = read_table(path)
    advice = sideways_hint(frame).rpartition("with ")[2].removesuffix(".")
    assert eval(advice, {"df": frame}).time.astype(int).tolist() == cohort.time.tolist()


def test_subjects_in_rows_get_no_hint():
    genes = matrix(300, [f"ENSG{j}" for j in range(40)])
    upright = [genes.head(30), genes.assign(time=1.0, event=1), genes.reset_index(drop=True)]
    upright += [datasets.load(name).rename(index="P{}".format) for name in datasets.names()]
    assert {sideways_hint(frame) for frame in upright} == {""}
