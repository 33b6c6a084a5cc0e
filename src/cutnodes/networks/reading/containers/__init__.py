"""From a path, an archive, a workbook or a Parquet file to the bytes of one text or to typed cells."""
