"""Each panel's explanation, for someone who has never seen a survival curve."""

TIMELINE = (
    "A round replays, slowed down, the real path to its rule. In training, the bounds slide to "
    "enclose subjects whose survival is unusual. Refining then moves, adds or drops one condition "
    "at a time, and pruning drops those that hardly change who is in.\n"
    "Drag along the bar, or use the arrow keys, to see any step."
)
RULE = (
    "A subgroup is exactly the subjects that its rule selects. Type your own and press Enter, as "
    "in: age >= 65 and grade in {II, III}.\n"
    "An edit makes a new card. It gets no p-value, since you chose it while looking at the "
    "outcomes: only unseen subjects can test it."
)
SCATTER = (
    "Each dot is a subject, placed by two features. Members of the subgroup are larger and in "
    "colour. The box is the rule's bounds on these two features; drag an edge to change it. A grey "
    "dot inside the box fails a condition on another feature. Whole numbers and categories are "
    "spread out a little, so that dots do not hide each other.\n"
    "Soft shades each dot by the degree of membership that training works with, from 0 to 1."
)
BARS = (
    "One bar per feature. The grey histogram shows where the subjects lie, and the coloured "
    "stretch is what the rule lets in. The weight is how much training relies on the feature: "
    "under 0.1, its condition is off.\n"
    "Drag a bound or click a category to edit the rule. The crossed circle bans a feature from "
    "the next rounds."
)
SURVIVAL = (
    "A Kaplan-Meier curve estimates the share of a group that has not yet had the event. It steps "
    "down at each event. A small tick is a censored subject: one who left the study event-free, "
    "and counts only until then. The band is a 95% interval, and the table counts who is still "
    "being followed.\n"
    "The gap between the curves is optimistic, as the rule was chosen to make it large.\n"
    "Individual curves are the model's estimates for single subjects. Point at a dot in the "
    "scatter: the area between that subject's curve and the average is their exceptionality."
)
LOSS = (
    "Training moves the bounds to lower this loss. It falls when members are more exceptional, "
    "when there are more of them, and, after the first round, when their curves differ from those "
    "of the ticked subgroups (diversity). An epoch is one step.\n"
    "At each upright line the temperature is halved, which sharpens the bounds."
)
CARDS = (
    "Click a card to see its subgroup. The next round looks for something different from the "
    "ticked ones.\n"
    "The median is the time by which half have had the event. A hazard ratio of 2 means events at "
    "twice the rate of the rest. The RMST (restricted mean survival time) difference is the "
    "event-free time gained, or lost if negative, by the time named. Brackets hold 95% intervals. "
    "Exceptionality is the members' mean area between their own curve and the average."
)
PATH = (
    "A round trains one rule for each direction and size, refines each, and keeps the best "
    "score. This lists the contest and every step that the winner took after training."
)
EXPLAIN = (
    "What each condition adds to the rule, and how the members differ from the rest on every "
    "feature. These are associations, not causes."
)
COMPARE = (
    "How the cards descend from each other, and how many members they share: 0 is none, and 1 "
    "is all. The curves of the ticked cards are drawn together in the survival panel."
)
VALIDATE = (
    "A search finds something even in noise. The permutation test shuffles the outcomes among "
    "the subjects, so that no feature can matter, and runs the whole search again, many times. "
    "The p-value is the share of shuffles that score at least as high as your subgroup.\n"
    "A holdout is stronger: subjects that neither the search nor you have seen. Reveal it once, "
    "when you are done."
)
KEEP = (
    "Files are written where the kernel runs, and none is replaced without asking. The saved "
    "model holds no subject's row; open it with Sysurv.load(path, data=df) and explore(model). "
    "The members file does hold the subjects' rows."
)
DATA = "What was read from your data, and all that was inferred, left out or set aside."
