"""Each module measures one claim in the docs: run it with ``python -m benchmarks.<name>``."""
