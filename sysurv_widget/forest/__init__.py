"""Individual survival curves, from a random survival forest or a population model."""
