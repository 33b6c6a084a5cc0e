"""The ready studies, and the reading and checking of a study's config."""
