"""The zerocert checker. It uses the standard library only, searches for nothing and has no floating point."""
