"""The methods paragraph of a paper. Each sentence stands on something that the study records."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from sysurv_widget.cautions import heading
from sysurv_widget.core import __version__
from sysurv_widget.core.phrases import counted, joined
from sysurv_widget.export.code import description
from sysurv_widget.inference import wording
from sysurv_widget.inference.assess import comparison_text, evidence_for
from sysurv_widget.inference.record import Unseen
from sysurv_widget.inference.study import Study
from sysurv_widget.present.evidence_methods import describe_methods
from sysurv_widget.present.finding import confounding
from sysurv_widget.present.names import (
    UNNAMED_EVENT,
    adjusted_for,
    event_name,
    has_competing,
    sides_of_one,
)
from sysurv_widget.present.references import references_in
from sysurv_widget.reading.info import left_out_unit
from sysurv_widget.reading.options import as_list
from sysurv_widget.risk.words import methods_sentences
from sysurv_widget.rules.readable import feature_name
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.request import SEARCH_VERSION, Request
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival import ratios, sampling, standardised

_MOST_NAMED = 8


def methods(study: Study) -> str:
    """See ``Sysurv.methods``."""
    paragraphs = methods_paragraphs(study)
    return "\n".join([" ".join(paragraphs), "", "References", *references_in(paragraphs)])


def methods_paragraphs(study: Study) -> list[str]:
    """The same text in paragraphs: data, search, estimates, checks, risk groups and software."""
    topics = (
        (_data, _rows, _columns_used, _design),
        (_search, _tally),
        (_estimates,),
        (describe_methods, _resamples, _holdout, _cohorts),
        (methods_sentences, _software),
    )
    texts = (" ".join(each for part in parts for each in part(study)) for parts in topics)
    return list(filter(None, texts))


def _data(study: Study) -> Iterator[str]:
    info, event = study.info, event_name(study.info)
    few = len(info.features) <= _MOST_NAMED
    yield (
        f"We analysed {counted(info.n_rows, 'subject')} with {counted(info.n_events, 'event')}"
        f"{f' ({event})' * (event != UNNAMED_EVENT)}, "
        f"and {counted(len(info.features), 'candidate feature')}"
        f"{f': {_columns(study, info.features)}' * few}."
    )


def _rows(study: Study) -> Iterator[str]:
    info, options = study.info, study.info.options
    if where := options.get("where"):
        kept = [f"{_columns(study, name)} was {_values(value)}" for name, value in where.items()]
        yield f"Only rows in which {joined(kept)} were used."
    if counts := options.get("counts"):
        yield f"Each row stood for the number of subjects in {_columns(study, counts)}."
    if subject := options.get("subject"):
        yield f"Rows with the same {_columns(study, subject)} were merged into one subject."
    landmark = f"{options.get('landmark', 0):,.10g}"
    landmark = f"{landmark} {info.time_unit}" if info.time_unit else f"time {landmark}"
    if measured_at := options.get("measured_at"):
        yield (
            f"Each subject's features were their last known by {landmark}, going by "
            f"{_columns(study, measured_at)}, and their outcome was their final one."
        )
    if options.get("landmark"):
        yield (
            f"To avoid immortal time bias, follow-up was counted from a landmark at {landmark}, "
            "among those still followed then (Anderson, Cain and Gelber 1983)."
        )
    if info.left_out:
        unit = left_out_unit(options)
        reasons = [f"{counted(n, unit)} ({why})" for why, n in info.left_out.items()]
        yield f"We left out {joined(reasons)}."


def _columns_used(study: Study) -> Iterator[str]:
    info, options = study.info, study.info.options
    if len(info.set_aside) > _MOST_NAMED:
        yield f"Another {len(info.set_aside):,} columns were set aside as unfit for rules."
    elif info.set_aside:
        reasons = [f"{_columns(study, name)} ({why})" for name, why in info.set_aside.items()]
        yield f"We set aside {joined(reasons)}."
    if excluded := options.get("exclude"):
        yield f"We excluded {_columns(study, excluded)} from the features."
    if known := [name for name, was_known in study.answers.items() if was_known]:
        yield f"We confirmed that {_columns(study, known)} had been known when follow-up began."
    if later := [name for name, was_known in study.answers.items() if not was_known]:
        yield f"We barred {_columns(study, later)} from the search, as not known at the start."
    for group in study.subgroups:
        for feature, reason in group.cautions.items():
            yield (
                f"Subgroup {group.number} uses {_columns(study, feature)}, which may give the "
                f"outcome away ({heading(reason).lower()})."
            )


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
        comparable = "balanced by the weights" if "weights" in options else "randomised"
        yield (
            f"In an exploratory analysis that takes the arms to be {comparable}, we asked in whom "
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
    if info.effective_size is not None:
        yield (
            f"The search, curves and effects were weighted by {_columns(study, options['weights'])}"
            f", which leaves an effective sample size of {info.effective_size:,.0f} (Kish 1965)."
        )
    if info.n_clusters is not None:
        yield (
            f"Subjects fell into {counted(info.n_clusters, 'cluster')} by "
            f"{_columns(study, options['cluster'])}."
        )
    if held_out := info.n_rows - study.outline.n_searched:
        how = "stratified by event" if info.n_clusters is None else "in whole clusters"
        yield (
            f"Before any search, {counted(held_out, 'subject')} were held out at random, "
            f"{how}, leaving {study.outline.n_searched:,}."
        )


def _search(study: Study) -> Iterator[str]:
    found = {group: group.request for group in study.subgroups if group.request}
    if not found:
        return
    yield "Rules were learned by gradient descent with Sysurv (Al Rahwanji et al. 2026)."
    alike = defaultdict(list)
    for group, request in found.items():
        alike[_training(study, request)].append(group)
    for how, groups in alike.items():
        yield f"{'They were' if len(alike) == 1 else _were(groups)} {how}."
    by_term = (group for group, request in found.items() if request.settings.diversity == "paper")
    if steered := [group for group in by_term if group.uses_diversity_term]:
        yield f"{_were(steered)} sought to differ from earlier ones by the diversity term."
    for group, request in found.items():
        yield from _choices(study, group, request)
    yield from _constraints(study, found)


def _training(study: Study, request: Request) -> str:
    settings, engine = request.settings, study.engine
    if request.search_version < SEARCH_VERSION:
        climbing = ", which ended with hill climbing" * settings.refine
        return f"found by an earlier version's search{climbing}"
    bag = ", out of bag" * engine.out_of_bag
    source = f"a random survival forest ({counted(engine.n_trees, 'tree')}{bag})"
    if engine.population_model is not None:
        source = description(engine.population_model)
    curves = f"how far the members' curves from {source} lie from the population's"
    if settings.is_custom:
        score = f"an objective function of our own, given {curves}"
    elif not settings.by_evidence:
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
    return ", then ".join(steps) + " and fine-tuned" * settings.refine


def _constraints(study: Study, found: dict[Subgroup, Request]) -> Iterator[str]:
    words = dict(zip(("better", "worse"), sides_of_one(study.info), strict=True))
    alike = defaultdict(list)
    for group, request in found.items():
        if clauses := request.constraints.clauses(study.info.labels, words):
            alike[joined(clauses)].append(group)
    for constraints, groups in alike.items():
        yield f"{_were(groups)} trained under constraints: {constraints}."


def _choices(study: Study, group: Subgroup, request: Request) -> Iterator[str]:
    choices = []
    if request.exclude:
        choices.append(f"without {_columns(study, request.exclude)}")
    if (gamma := request.settings.gamma) != study.parameters["gamma"]:
        choices.append(f"at another size than the model's usual (gamma = {gamma})")
    if request.settings.direction in ("worse", "better"):
        choices.append("in one direction only")
    if choices:
        yield f"{_were([group])} sought {joined(choices)}."


def _tally(study: Study) -> Iterator[str]:
    groups, n_tried = study.subgroups, study.next_number - 1
    if not groups:
        yield "No subgroup is reported."
    if by_hand := [group for group in groups if not (group.repeatable or group.planned)]:
        yield f"{_were(by_hand)} written, edited or picked by hand after seeing the outcomes."
    if (n_gone := n_tried - len(groups)) > 0:
        yield (
            f"In all, {counted(n_tried, 'rule')} had been found or written, of which we deleted "
            f"or replaced {n_gone:,}."
        )


def _estimates(study: Study) -> Iterator[str]:
    if not study.subgroups:
        return
    info, competing = study.info, has_competing(study.info)
    curves = "Curves are Kaplan-Meier estimates (Kaplan and Meier 1958)."
    if competing:
        curves = "Cumulative incidences are Aalen-Johansen estimates (Aalen and Johansen 1978)."
    yield curves
    if not all(evidence_for(study, group).by_expected_events for group in study.subgroups):
        compared = "of treated against control" if info.arms else "against the rest"
        yield (
            ratios.FINE_GRAY_METHOD
            if competing
            else (f"Hazard ratios {compared} are from Cox regression (Cox 1972).")
        )
    if info.options.keys() & {"weights", "cluster"}:
        yield sampling.METHOD
    for group in study.subgroups:
        if qualifier := comparison_text(study, group.comparison, design=False):
            yield f"The ratio of {_which([group])} is {qualifier}."
    if (not info.arms and any(group.given for group in study.subgroups)) or adjusted_for(info):
        yield standardised.METHOD.format(
            "Zhang and Zhang 2011" if competing else "Zhang et al. 2007"
        )


def _resamples(study: Study) -> Iterator[str]:
    stability = study.record.stability
    refits = {g: each for g in study.subgroups if stability and (each := stability.of(g))}
    if refits:
        runs = _range([len(each.rules) for each in refits.values()], "bootstrap resample")
        yield f"The stability of {_which(refits)} was assessed by repeating the search on {runs}."


def _holdout(study: Study) -> Iterator[str]:
    if caveat := study.record.holdout_caveat:
        yield f"The holdout was not unseen, as {caveat}."
    elif study.n_reveals:
        yield f"The holdout was examined {_times(study.n_reveals)}."
        # The evidence tells of the others.
        untold = [g for g in study.subgroups if evidence_for(study, g).basis != "held out"]
        yield from _unseen_tests(study, untold, study.record.holdout, wording.AFTER_REVEAL)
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
        yield from _unseen_tests(study, study.subgroups, study.record.cohort, wording.AFTER_LOOK)
    elif study.subgroups and not study.n_reveals:
        yield "No rule was validated on unseen subjects."


def _unseen_tests(
    study: Study, groups: list[Subgroup], results: dict[Rule, Unseen], late: str
) -> Iterator[str]:
    alike = defaultdict(list)
    for group in groups:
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
    return (f"{_were(some)} {how}." for how, some in alike.items())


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
