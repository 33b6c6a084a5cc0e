"""Maps and pictures of networks."""
