"""What a browser needs to draw the explorer: subjects, rules and the figures at rest, as data."""
