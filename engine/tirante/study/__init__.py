"""A study, its results, and the built-in examples."""
