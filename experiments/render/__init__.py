"""From a study's measurements.csv and record.json to what people read."""
