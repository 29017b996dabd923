"""Each panel's explanation, for someone who has never seen a survival curve."""

CARDS = (
    "Click a subgroup to see it. The next round looks for what the ticked ones do not explain, and "
    "its ratio then allows for those.\n"
    "A hazard ratio of 2 means events at twice the rate of the rest, and the brackets hold its 95% "
    "confidence interval. In a trial, it is the treatment's ratio among the members divided by "
    "that among the rest. As searched (a ring) it is too far from 1, since the rule was chosen to "
    "make it so. Corrected or held out (a disc), it is what to expect of new subjects.\n"
    "The verdict says whether the best rule in pure noise could do as well, so it also holds for a "
    "rule that you have dragged or typed. Click it for the evidence. Tick “planned” only for a "
    "rule that you chose before you saw any outcome: it then has the ordinary test.\n"
    "Under the rule on show, you can search inside it, beyond a condition that is no news to you, "
    "without one of its features, or from its bounds."
)
SCATTER = (
    "Each dot is a subject, placed by two features: click an axis title to change it. Members are "
    "in colour, and a grey dot in the box fails a condition on another feature. Features with few "
    "values make a grid, whose cells give their curve's height and their number of subjects. A "
    "bar on an axis shows where a bound fell in 95% of the resamples that have it. A pseudo-log "
    "axis squeezes a long tail.\n"
    "The menu colours the dots by when the event came, by exceptionality (how far a subject's "
    "predicted curve is from the average), or by the soft membership that training works with.\n"
    "Drag an edge to resize the box, or its inside to move it. Drag elsewhere, or with Shift, to "
    "draw a new one. The slider previews narrower and broader rules."
)
SURVIVAL = (
    "A Kaplan-Meier curve estimates the share of a group that has not yet had the event; where "
    "events compete, the curve rises to show the share that has. A small tick is a censored "
    "subject, who counts only until then. The band is a 95% confidence interval. The gap between "
    "the curves is optimistic unless they are held out.\n"
    "Where the ratio is adjusted, the curves are standardised: both describe the same mix of "
    "subjects. In a trial, each panel's ratio is the treatment's hazard ratio there.\n"
    "Point to read the curves, drag to zoom, and double-click to see all again. Show has the "
    "unadjusted curves, the other subgroups' and those of single subjects."
)
BARS = (
    "A subgroup is exactly the subjects that its rule selects. Type one with the columns' names "
    "and press Enter, as in: age >= 65 and grade in {II, III}. Or drag a bound, or click a "
    "category. An edit makes a new subgroup in the same comparison, and its verdict allows for "
    "every rule that you could have tried.\n"
    "Each bar shows where the subjects lie and what the rule lets in. During training, the number "
    "beside it is the feature's weight.\n"
    "The cross drops a condition. The crossed circle bans a feature from the next rounds."
)
TIMELINE = (
    "Epoch by epoch, training moves the bounds to lower this loss, which falls as the members "
    "stand out more. Pruning then tries ever shorter rules: each band is one trial, with its "
    "number of conditions, and the ticked one wins. Where a diversity term acts, it rewards curves "
    "unlike those of the earlier subgroups.\n"
    "A slow round is shown live, and a fast one is replayed. A pause shows a real state of the "
    "run. Drag across the plot, or use the arrow keys, to see any of them."
)
EVIDENCE = (
    "A search finds something even in noise. The permutation test shuffles the outcomes, so that "
    "no feature can matter, and finds the best rule there, many times. A rule must beat nearly all "
    "of those, however you came to it. So other directions, sizes and edits cost nothing, but a "
    "new comparison after one that showed nothing must be much clearer.\n"
    "A resample draws the subjects anew. If the search then finds other rules, the effect may "
    "still be real, but the exact conditions are not to be relied on. Click a rival to see it.\n"
    "A holdout is stronger than both: subjects that neither the search nor you have seen. Set one "
    "aside before the first search, and reveal it once, when you are done."
)
EFFECTS = (
    "The median is the time by which half have had the event. The RMST (restricted mean survival "
    "time) difference is the event-free time gained, or lost if negative, by the time named. "
    "Exceptionality is the members' mean area between their own curve and the average.\n"
    "A difference in a treatment's effect is exploratory, and is causal only for randomised or "
    "well-balanced arms."
)
MEMBERS = (
    "How the members differ from the rest on every feature: these are associations, not causes. "
    "Then how many members the subgroups share, from 0 (none) to 1 (all), and the members' rows of "
    "your data. Held-out subjects are not among them."
)
PATH = (
    "A round trains several rules side by side, and keeps the one with the best score. This lists "
    "them, and the steps that the winner took."
)
KEEP = (
    "Export, above, saves to your own machine. These files are written where the kernel runs, and "
    "none is replaced without asking. The model holds no subject's row; open it with "
    "Sysurv.load(path, data=df) and explore(model). The members file does hold the subjects' rows."
)
DATA = "What was read from your data, and all that was inferred, left out or set aside."
PLOTS = {"scatter": SCATTER, "survival": SURVIVAL, "bars": BARS, "timeline": TIMELINE}
