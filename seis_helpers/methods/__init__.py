"""One method a file: arrays in, labeled results out."""
