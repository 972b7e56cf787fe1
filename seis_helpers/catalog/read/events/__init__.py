"""From a table whose columns are known to times, places, depths and magnitudes."""
