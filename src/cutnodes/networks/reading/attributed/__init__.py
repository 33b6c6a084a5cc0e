"""The formats whose nodes have ids, and whose nodes and edges have named attributes."""
