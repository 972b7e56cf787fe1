# Do the trends depend on the magnitude cut? Six runs of one study, compared in findings.csv:
#   seis-helpers run -f sizer_grid --jobs 2 --output build/grid
notebooks: [01_sizer]
grid:
  regions: [xinjiang, tibet, taiwan]
  min_magnitude: [4.5, 5.0]
