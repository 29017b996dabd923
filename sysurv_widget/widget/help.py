"""Each panel's explanation, for someone who has never seen a survival curve."""

CARDS = (
    "Click a subgroup to see it. The next round looks for what the ticked ones do not explain, and "
    "its ratio is then given those.\n"
    "A hazard ratio of 2 means events at twice the rate of the rest, and brackets hold its 95% "
    "interval. As searched (a ring) it is too far from 1, since the rule was chosen to make it so. "
    "Corrected or held out (a disc), it is what to expect of new subjects.\n"
    "After each round, the search is repeated on shuffled outcomes, to see whether chance does as "
    "well, and on resamples, to see whether it finds the same members. Click a verdict for more."
)
SCATTER = (
    "Each dot is a subject, placed by two features: click an axis title to change it. Members are "
    "in colour, and a grey dot in the box fails a condition on another feature. Whole numbers and "
    "categories are spread out a little. Hatching shows where a bound fell in 95% of the resamples "
    "that have it.\n"
    "Drag an edge to resize the box, or its inside to move it. Drag elsewhere, or with Shift, to "
    "draw a new one.\n"
    "Soft shades each dot by the degree of membership that training works with."
)
SURVIVAL = (
    "A Kaplan-Meier curve estimates the share of a group that has not yet had the event; where "
    "events compete, the curve rises to show the share that has. A small tick is a censored "
    "subject, who counts only until then. The band is a 95% interval. Curves are not adjusted, and "
    "their gap is optimistic unless they are held out.\n"
    "Point to read them, drag to zoom, and double-click to see all again.\n"
    "Individual curves are the model's estimates for single subjects. Point at a dot: the area "
    "between that subject's curve and the average is their exceptionality."
)
BARS = (
    "A subgroup is exactly the subjects that its rule selects. Type one and press Enter, as in: "
    "age >= 65 and grade in {II, III}. Or drag a bound, or click a category. An edit makes a new "
    "subgroup, which only unseen subjects can test.\n"
    "Each bar shows where the subjects lie and what the rule lets in. During training, the number "
    "beside it is the feature's weight.\n"
    "The bulb says that you know this already, and searches beyond it. The cross drops a "
    "condition. The crossed circle bans a feature from the next rounds."
)
TIMELINE = (
    "Training moves the bounds to lower this loss, which falls as the members stand out more. "
    "After the first round, a diversity term rewards curves unlike those of the ticked subgroups. "
    "At each triangle, pruning drops a condition, and training goes on without it.\n"
    "A slow round is shown live, and a fast one is replayed. Every frame is a real state of the "
    "run. Drag across the plot, or use the arrow keys, to see any of them."
)
EVIDENCE = (
    "A search finds something even in noise. The permutation test shuffles the outcomes, so that "
    "no feature can matter, and runs the whole search again, many times. Its p-value is the share "
    "of shuffles that score at least as high as this subgroup.\n"
    "A resample draws the subjects anew. A fragile subgroup's members change with each.\n"
    "A holdout is stronger than both: subjects that neither the search nor you have seen. Reveal "
    "it once, when you are done."
)
EFFECTS = (
    "The median is the time by which half have had the event. The RMST (restricted mean survival "
    "time) difference is the event-free time gained, or lost if negative, by the time named. "
    "Exceptionality is the members' mean area between their own curve and the average.\n"
    "In a trial, the interaction is the treatment's ratio among the members over that among the "
    "rest. It is exploratory, and holds for randomised arms only."
)
EXPLAIN = (
    "What each condition adds to the rule, and how the members differ from the rest on every "
    "feature. These are associations, not causes."
)
MEMBERS = "The members' rows of your data. Held-out subjects are not among them."
COMPARE = (
    "How the subgroups descend from each other, and how many members they share: 0 is none, and 1 "
    "is all. While this tab is open, the curves of the ticked subgroups are drawn together."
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
