"""The sweep solver."""
