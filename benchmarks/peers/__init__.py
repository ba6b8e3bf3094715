"""Driving zerocert and the algebra systems that it is compared with."""
