"""Files and downloads in; one table out."""
