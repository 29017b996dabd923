import pandas as pd
import pytest

from sysurv_widget import Sysurv, SysurvError
from tests.inference.models import quick_fit


def with_rule(data):
    model = quick_fit(data, 0)
    model.add("x0 <= 0.5")
    return model


@pytest.mark.filterwarnings("ignore:Check how the data was read")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("how", ["path", "frame", "part"])
def test_the_model_s_data_is_never_overwritten(frame, tmp_path, how, encoding):
    path = tmp_path / "cohort.txt"
    frame.reset_index(drop=True).to_csv(path, index_label="index", encoding=encoding)
    read = pd.read_csv(path, index_col=0, encoding=encoding)
    model = with_rule({"path": path, "frame": read, "part": read[:300].drop(columns="site")}[how])
    before, bare = path.read_bytes(), Sysurv.load(model.save(tmp_path / "model.json"))
    for write in (model.export_members, model.report, model.save, bare.save):
        with pytest.raises(SysurvError, match="was fitted from"):
            write(path)
    assert path.read_bytes() == before


def test_an_export_may_be_replaced_unless_it_became_the_data(frame, tmp_path):
    model, path = with_rule(frame), tmp_path / "members.csv"
    for group in (None, None, 1, 1, None):
        model.export_members(path, group)
    with pytest.raises(SysurvError, match="was fitted from"):
        with_rule(pd.read_csv(path, index_col=0)).export_members(path)


@pytest.mark.parametrize(
    ("method", "name"),
    [("export_members", name) for name in ("m.xlsx", "m.PARQUET", "m.tsv", "m.csv.gz")]
    + [("save", "cohort.csv"), ("report", "cohort.xlsx")],
)
def test_an_ending_of_another_format_is_refused(explored, tmp_path, method, name):
    with pytest.raises(SysurvError, match="Give a name that ends in"):
        getattr(explored, method)(tmp_path / name)
    assert list(tmp_path.iterdir()) == []
