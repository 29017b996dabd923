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


@pytest.mark.filterwarnings("ignore:Check how the data was read")
@pytest.mark.parametrize("how", ["counts", "repeated", "workbook", "parquet", "chinese"])
def test_nor_is_it_in_another_shape_or_format(frame, tmp_path, how):
    path, options = tmp_path / ("data.xlsx" if how == "workbook" else "data.csv"), {}
    data = frame = frame.reset_index(drop=True).assign(k=2)
    if how == "workbook":
        frame.to_excel(path, index=False)
    elif how == "parquet":
        frame.to_parquet(path)
    elif how == "chinese":
        data = frame.rename(columns={"x0": "年龄", "x1": "指标"})
        data.to_csv(path, encoding="gbk")
        options = {"features": ["年龄", "指标"]}
    else:
        frame.to_csv(path, encoding="utf-8-sig", index_label="index")
        options = {"counts": "k"} if how == "counts" else {}
        if how == "repeated":
            frame.to_csv(path, index=False)
            data = pd.concat([frame, frame])
    model, before = Sysurv(0).fit(data, time="time", event="event", **options), path.read_bytes()
    with pytest.raises(SysurvError, match="was fitted from"):
        model.export_members(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("method", ["save", "export_members"])
def test_a_read_only_file_is_left_as_it_is(frame, tmp_path, method):
    (path := tmp_path / "final").write_text("mine")
    path.chmod(0o444)
    with pytest.raises(SysurvError, match="read-only"):
        getattr(with_rule(frame), method)(path)
    assert path.read_text() == "mine"


@pytest.mark.parametrize(("ending", "read"), [("csv", pd.read_csv), ("xlsx", pd.read_excel)])
def test_an_export_may_be_replaced_unless_it_became_the_data(frame, tmp_path, ending, read):
    model, path = with_rule(frame[:100]), tmp_path / f"members.{ending}"
    for group in (None, None, 1, 1, None):
        model.export_members(path, group)
    with pytest.raises(SysurvError, match="was fitted from"):
        with_rule(read(path, index_col=0)).export_members(path)


@pytest.mark.parametrize(
    ("method", "name"),
    [("export_members", name) for name in ("m.xls", "m.PARQUET", "m.tsv", "m.csv.gz")]
    + [("save", "cohort.csv"), ("report", "cohort.xlsx")],
)
def test_an_ending_of_another_format_is_refused(explored, tmp_path, method, name):
    with pytest.raises(SysurvError, match="Give a name that ends in"):
        getattr(explored, method)(tmp_path / name)
    assert list(tmp_path.iterdir()) == []
