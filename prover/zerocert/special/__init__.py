"""Relations among special functions."""
