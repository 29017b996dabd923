"""Each subject's follow-up and event, and the columns of the study's design."""
