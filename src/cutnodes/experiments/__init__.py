"""From a study's config to its report."""
