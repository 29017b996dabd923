"""Files in formats 1 to 3. What their statistics said is frozen into one value on loading.

Nothing here may change what it computes, and nothing else uses it.
"""
