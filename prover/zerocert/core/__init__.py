"""What every method of proof builds on: a live kernel, numbers, and algebra on FLINT."""
