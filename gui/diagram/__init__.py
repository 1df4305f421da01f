"""The flow diagram on screen and in files."""
