"""Draw the picture of docs/saving.md, from that page's example."""

from pathlib import Path

from matplotlib.figure import Figure

from sysurv_widget import Sysurv, datasets

if __name__ == "__main__":
    model = Sysurv(n_subgroups=2, random_state=0)
    model.fit(datasets.load("gbsg2"), time="time", event="event")
    model.evidence()
    figure = Figure((7.4, 6.4), layout="constrained")
    curves, forest = figure.subfigures(2, height_ratios=(4.1, 2.3))
    model.plot(1, time_unit="years", ax=curves.subplots())
    model.plot_forest(ax=forest.subplots())
    figure.savefig(Path(__file__).parents[1] / "docs" / "images" / "figures.png", dpi=90)
