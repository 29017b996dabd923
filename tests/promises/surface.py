"""What a program can rely on, as plain values. Each release's is kept in ``files/``."""

import argparse
import inspect
from functools import cache

from sklearn.base import BaseEstimator, TransformerMixin

import sysurv_widget
from sysurv_widget import Rule, Sysurv, datasets, explore, learner, playground, read_table
from sysurv_widget.arguments import add_explore_options

OUTCOME = {"time": "time", "event": "event"}
INHERITED = {*dir(BaseEstimator), *dir(TransformerMixin)}


def public(thing):
    return sorted(name for name in dir(thing) if not name.startswith("_") and name not in INHERITED)


def planted(seed=0):
    return datasets.make_survival_data(600, 5, n_subgroups=2, random_state=seed)


def signatures():
    """Each function's parameters, as name, kind and default."""
    functions = [
        *(getattr(Sysurv, name) for name in public(Sysurv)),
        *(getattr(datasets, name) for name in datasets.__all__),
        *(Sysurv, Rule, Rule.parse, Rule.covers, explore, playground, read_table),
        *(getattr(learner, name) for name in learner.__all__),
        *(getattr(learner.SoftRule, name) for name in ("forward", "clamp_bounds", "to_rule")),
    ]
    return {
        function.__qualname__: [
            [each.name, each.kind.name, repr(each.default)]
            for each in inspect.signature(function).parameters.values()
        ]
        for function in filter(callable, functions)
    }


def names():
    """The members of all that is returned, and the index and columns of every table."""
    data = planted()
    explorer = explore(data.frame, **OUTCOME, holdout=0.3, n_subgroups=2, blocking=True)
    setup, model = explore(data.frame), explorer.model
    test, stability, explanation = model.permutation_test(2), model.stability(2), model.explain(1)
    interval, one_of = Rule.parse("age >= 65 and grade == III")
    group = model.subgroups_[0]
    objects = {
        **{"package": sysurv_widget, "explorer": explorer, "setup": setup, "synthetic": data},
        **{"model": model, "data_": model.data_, "subgroup": group, "state": group.history[0]},
        **{"rule": group.rule, "interval": interval, "one_of": one_of},
        **{"permutation_test": test, "stability": stability, "explain": explanation},
        "remaining": model.remaining(),
    }
    tables = {
        "summary()": model.summary(),
        "reveal()": model.reveal(),
        "evaluate()": model.evaluate(planted(1).frame),
        "paper_metrics()": model.paper_metrics(),
        "permutation_test.summary()": test.summary(),
        "stability.summary()": stability.summary(),
        "stability.thresholds": stability.thresholds,
        "explain.conditions": explanation.conditions,
        "explain.features": explanation.features,
        "evidence()": model.evidence(2, 2),
        "alternatives()": model.alternatives(1),
    }
    found = {name: public(each) for name, each in objects.items()}
    found |= {name: [table.index.name, *table.columns] for name, table in tables.items()}
    explorer.close()
    setup.close()
    return found | {"examples": list(datasets.names())}


def design_names(frame):
    """The index and columns of every table under each design, for ``files/version_2.csv``."""
    designs = {
        "plain": {"event_value": 1},
        "adjusted": {"event_value": 1, "adjust_for": ["age", "site"], "entry": "entry"},
        "competing": {"event_value": 1, "competing": 2},
        "trial": {"event_value": 1, "treatment": "arm", "control": "placebo"},
    }
    found = {}
    for design, options in designs.items():
        model = Sysurv(1, holdout=0.2, n_trees=10, random_state=0)
        model.fit(frame, **OUTCOME, **options, features=["x0", "x1", "x2", "x3"])
        tables = {
            "corrected_effects()": model.corrected_effects(20),
            "permutation_test.summary()": model.permutation_test(2).summary(),
            "summary()": model.summary(),
            "reveal()": model.reveal(),
            "curves()": model.curves(1),
            "overlap()": model.overlap(),
        }
        if design == "trial":
            tables |= {
                "explain.modifiers": model.explain(1).modifiers,
                "balance()": model.balance(),
            }
        found |= {f"{design} {n}": [t.index.name, *t.columns] for n, t in tables.items()}
    return found


def flags():
    """What each flag of the command and the magic takes."""
    parser = argparse.ArgumentParser()
    add_explore_options(parser)
    return {a.option_strings[0]: [a.dest, type(a).__name__, a.nargs] for a in parser._actions}


@cache
def results(maker, seed):
    """Rules and sizes on GBSG2."""
    make = {"default": Sysurv, "paper": Sysurv.paper}[maker]
    model = make(n_subgroups=2, random_state=seed).fit(datasets.load("gbsg2"), **OUTCOME)
    return [[str(group.rule), group.size] for group in model.subgroups_]
