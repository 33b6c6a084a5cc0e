"""From a study's config to batches of work. Planning writes nothing and loads no kernel."""
