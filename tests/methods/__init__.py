"""A package, so that `methods` names these tests and not benchmarks/methods.py."""
