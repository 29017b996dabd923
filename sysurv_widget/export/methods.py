"""The methods paragraph of a paper. Each sentence stands on something that the study records."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from sysurv_widget.core import __version__
from sysurv_widget.core.phrases import counted
from sysurv_widget.export.code import description
from sysurv_widget.export.finding import confounding
from sysurv_widget.export.names import adjusted_for, as_list, feature_name, has_competing, joined
from sysurv_widget.results import wording
from sysurv_widget.results.permutation import ENOUGH_AS_HIGH
from sysurv_widget.results.record import Unseen
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.request import SEARCH_VERSION, Request
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.validation.evidence import evidence_for

CITATION = (
    "Al Rahwanji, Xu, Walter and Vreeken, Discovering Subgroups with Exceptional Survival "
    "Characteristics, arXiv:2602.22179"
)
_MOST_NAMED = 8
_STEERING = {
    "adjust": "to stand out beyond earlier rules, whose effects were taken as known",
    "distinct": "to differ from earlier subgroups, whose members earned no credit",
    "paper": "to differ from earlier subgroups, by the method's diversity term",
}


def methods(study: Study) -> str:
    """See ``Sysurv.methods``."""
    checks = (_permutations, _resamples, _holdout, _cohorts)
    parts = (_data, _design, _search, _tally, _estimates, *checks, _software)
    return " ".join(sentence for part in parts for sentence in part(study))


def _data(study: Study) -> Iterator[str]:
    info, options = study.info, study.info.options
    few = len(info.features) <= _MOST_NAMED
    yield (
        f"We analysed {counted(info.n_rows, 'subject')} with {counted(info.n_events, 'event')}, "
        f"and {counted(len(info.features), 'candidate feature')}"
        f"{f': {_columns(study, info.features)}' * few}."
    )
    if where := options.get("where"):
        kept = [f"{_columns(study, name)} was {_values(value)}" for name, value in where.items()]
        yield f"Only rows in which {joined(kept)} were used."
    if subject := options.get("subject"):
        yield f"Rows with the same {_columns(study, subject)} were merged into one subject."
    if info.left_out:
        reasons = [f"{counted(n, 'row')} ({why})" for why, n in info.left_out.items()]
        yield f"We left out {joined(reasons)}."
    if len(info.set_aside) > _MOST_NAMED:
        yield f"Another {len(info.set_aside):,} columns were set aside as unfit for rules."
    elif info.set_aside:
        reasons = [f"{_columns(study, name)} ({why})" for name, why in info.set_aside.items()]
        yield f"We set aside {joined(reasons)}."
    if excluded := options.get("exclude"):
        yield f"We excluded {_columns(study, excluded)} from the features."
    used = {name for group in study.subgroups for name in group.rule.features}
    if doubted := [name for name in info.doubts if name in used]:
        yield f"The rules use {_columns(study, doubted)}, which may give the outcome away."


def _design(study: Study) -> Iterator[str]:
    info, options = study.info, study.info.options
    if cutoff := options.get("cutoff"):
        yield f"Subjects with no end date were censored on {cutoff}."
    if "entry" in options:
        yield "Subjects were at risk only from their entry (left truncation)."
    if has_competing(info):
        yield (
            f"The event of interest was {_values(options.get('event_value'))}, with "
            f"{_values(options['competing'])} as a competing event."
        )
    if info.cause_specific:
        yield "Other kinds of event were treated as censoring, so effects are cause-specific."
    if info.arms:
        yield (
            f"In an exploratory analysis that takes the arms to be randomised, we asked in whom "
            f"the effect of treatment ({_columns(study, options['treatment'])}: {info.arms[1]} "
            f"against {info.arms[0]}) differs from that in the rest."
        )
    if confounding(study):
        yield "The features predicted the arm, so the comparison may be confounded."
    if known := adjusted_for(info):
        yield (
            f"The analysis was adjusted for {known}: by strata for categories, and by restricted "
            "cubic splines for numbers where there were enough events."
        )
    if held_out := info.n_rows - study.outline.n_searched:
        yield (
            f"Before any search, {counted(held_out, 'subject')} were held out at random, "
            f"stratified by event, leaving {study.outline.n_searched:,}."
        )


def _search(study: Study) -> Iterator[str]:
    found = {group: group.request for group in study.subgroups if group.request}
    if not found:
        return
    yield (
        f"Subgroups were sought with Sysurv ({CITATION}), which learns a rule, a conjunction of "
        "conditions on the features, by gradient descent on soft bounds."
    )
    alike = defaultdict(list)
    for group, request in found.items():
        alike[_training(study, request)].append(group)
    for how, groups in alike.items():
        yield f"{'Rules were' if len(alike) == 1 else _were(groups)} {how}."
    for diversity, aim in _STEERING.items():
        steered = [g for g, r in found.items() if r.away_from and r.settings.diversity == diversity]
        if steered:
            yield f"{_were(steered)} sought {aim}."
    for group, request in found.items():
        yield from _choices(study, group, request)


def _training(study: Study, request: Request) -> str:
    settings, engine = request.settings, study.engine
    if request.search_version < SEARCH_VERSION:
        climbing = ", which ended with hill climbing" * settings.refine
        return f"found by an earlier version's search{climbing}"
    bag = ", out of bag" * engine.out_of_bag
    source = f"a random survival forest ({counted(engine.n_trees, 'tree')}{bag})"
    if engine.population_model is not None:
        source = description(engine.population_model)
    curves = f"the distance of the members' curves, as predicted by {source}, from the population's"
    if settings.objective == "exceptionality":
        score = f"size and {curves}"
    elif study.info.arms:
        score = "a score statistic for their interaction with treatment"
    else:
        score = (
            "a statistic like Gray's" if has_competing(study.info) else "a log-rank-type statistic"
        )
        score += "" if adjusted_for(study.info) else f", weighted by {curves}"
    steps = [f"trained on {score}"]
    if settings.max_conditions:
        steps.append(f"pruned to at most {counted(settings.max_conditions, 'condition')}")
    elif settings.prune:
        steps.append("pruned")
    return ", then ".join(steps) + ", and their thresholds fine-tuned" * settings.refine


def _choices(study: Study, group: Subgroup, request: Request) -> Iterator[str]:
    choices = [f"within {request.within}"] if len(request.within) else []
    if request.beyond:
        choices.append(f"beyond the effect of {_columns(study, request.beyond)}")
    if request.exclude:
        choices.append(f"without {_columns(study, request.exclude)}")
    if request.settings.direction in ("worse", "better"):
        choices.append("in one direction only")
    if choices:
        yield f"{_were([group])} sought {joined(choices)}."


def _tally(study: Study) -> Iterator[str]:
    groups, n_tried = study.subgroups, study.next_number - 1
    by_hand = [group for group in groups if group.repeatable is None]
    if not groups:
        yield "No subgroup is reported."
    elif not by_hand:
        yield f"We report {counted(len(groups), 'subgroup')}, with no rule edited by hand."
    else:
        yield (
            f"We report {counted(len(groups), 'subgroup')}. {_were(by_hand)} written or edited by "
            "hand, which no resampling of the search can allow for."
        )
    if (n_gone := n_tried - len(groups)) > 0:
        yield (
            f"In all, {counted(n_tried, 'rule')} had been found or written, of which we deleted "
            f"or replaced {n_gone:,}."
        )


def _estimates(study: Study) -> Iterator[str]:
    if not study.subgroups:
        return
    competing = has_competing(study.info)
    curves = "Cumulative incidence was" if competing else "Survival was"
    estimator = "Aalen-Johansen" if competing else "Kaplan-Meier"
    model = "subdistribution hazard ratios by Fine-Gray" if competing else "hazard ratios by Cox"
    compared = "of the members against the rest"
    if study.info.arms:
        compared = "of treated against control, inside and outside each subgroup"
    yield (
        f"{curves} estimated by the {estimator} method, and {model} regression, {compared}, with "
        "95% confidence intervals."
    )
    if not study.info.arms and (later := [group for group in study.subgroups if group.given]):
        yield f"For {_which(later)}, what the search took as known also entered this model."
    if plain := [g for g in study.subgroups if evidence_for(study, g).basis == "as searched"]:
        yield (
            f"Effects of {_which(plain)} are from the subjects on whom the rule was chosen, and "
            "so are optimistic."
        )


def _permutations(study: Study) -> Iterator[str]:
    test, searched = study.record.permutations, [g for g in study.subgroups if g.repeatable]
    places = {group: test.position(group) for group in searched} if test else {}
    runs = {g: int(test.runs[j]) for g, j in places.items() if test and j is not None}
    runs = {group: count for group, count in runs.items() if count}
    if test and runs:
        early = f", stopping once {ENOUGH_AS_HIGH} had scored as high" * test.stops_early
        n_tested = sum(each.score is not None for each in test.tested)
        dealt = "the subjects' interaction scores" if study.info.arms else "the outcomes"
        yield (
            f"{_were(runs)} tested against chance by repeating the search on "
            f"{_range(runs.values(), 'permutation')} of {dealt}{early}{_bonferroni(n_tested)}."
        )
        if alike := [group for group in runs if group.given or adjusted_for(study.info)]:
            yield f"For {_which(alike)}, the permutations preserved what was taken as known."
    if untested := [group for group in searched if group not in runs]:
        yield f"{_were(untested)} not tested against chance."


def _resamples(study: Study) -> Iterator[str]:
    stability = study.record.stability
    refits = {g: each for g in study.subgroups if stability and (each := stability.of(g))}
    if refits:
        runs = _range([len(each.rules) for each in refits.values()], "bootstrap resample")
        yield f"The stability of {_which(refits)} was assessed by repeating the search on {runs}."
    if corrected := [group for group in refits if evidence_for(study, group).corrected]:
        yield (
            f"For {_which(corrected)}, the hazard ratio was corrected for the search's optimism, "
            "using the effect of each resample's rule on the subjects that it left out."
        )


def _holdout(study: Study) -> Iterator[str]:
    if study.n_reveals:
        yield f"The holdout was examined {_times(study.n_reveals)}."
        yield from _unseen_tests(study, study.record.holdout, wording.AFTER_REVEAL)
        if held := [g for g in study.subgroups if evidence_for(study, g).basis == "held out"]:
            yield f"For {_which(held)}, we report the hazard ratio in the holdout."
    elif study.info.n_rows > study.outline.n_searched:
        yield "The holdout has not been examined."


def _cohorts(study: Study) -> Iterator[str]:
    cohorts = study.record.cohorts
    if cohorts:
        n_looks = sum(cohort.n_looks for cohort in cohorts)
        yield (
            f"We looked {_times(n_looks)} at {counted(len(cohorts), 'outside cohort')}"
            f"{', the last' * (len(cohorts) > 1)} of {counted(cohorts[-1].size, 'subject')}."
        )
        yield from _unseen_tests(study, study.record.cohort, wording.AFTER_LOOK)
    elif study.subgroups and not study.n_reveals:
        yield "No rule was validated on unseen subjects."


def _unseen_tests(study: Study, results: dict[Rule, Unseen], late: str) -> Iterator[str]:
    alike = defaultdict(list)
    for group in study.subgroups:
        unseen = results.get(group.rule)
        if unseen is None or math.isnan(unseen.p):
            why = late if unseen is None else unseen.caveat or "too few members or events"
            alike[f"not tested there ({why})"].append(group)
        else:
            known = f", allowing for {_columns(study, unseen.adjusted_for)}" * bool(
                unseen.adjusted_for
            )
            how = f"tested there by the {unseen.test} test{known}{_bonferroni(unseen.n_tested)}"
            alike[how].append(group)
    return (f"{_were(groups)} {how}." for how, groups in alike.items())


def _bonferroni(n_tested: int) -> str:
    return f", with Bonferroni's correction for {n_tested} subgroups" if n_tested > 1 else ""


def _software(study: Study) -> Iterator[str]:
    yield f"We used sysurv-widget {__version__}, with the random seed {study.engine.seed}."


def _columns(study: Study, names: object) -> str:
    every = [feature_name(study.info, name) for name in as_list(names)]
    return joined(every) if len(every) <= _MOST_NAMED else counted(len(every), "column")


def _values(option: object) -> str:
    return joined([f"“{value}”" for value in as_list(option)], "or")


def _which(groups: Iterable[Subgroup]) -> str:
    numbers = [str(group.number) for group in groups]
    return f"subgroup{'s' * (len(numbers) > 1)} {joined(numbers)}"


def _were(groups: Iterable[Subgroup]) -> str:
    which = _which(groups).capitalize()
    return f"{which} {'were' if which.startswith('Subgroups') else 'was'}"


def _range(counts: Iterable[int], noun: str) -> str:
    every = sorted(counts)
    return f"{every[0]:,} to " * (every[0] < every[-1]) + counted(every[-1], noun)


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"
