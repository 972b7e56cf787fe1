# Chen Hanyao and Hu Yuxian, "The randomization test and its applications" (accepted 1992).

# Section 2.1: the confidence when 2 or 3 earthquakes strike their sites in order.
examples: {2: 3/4, 3: 26/27}

# Section 3.1. The list of events and the segment boundaries are given only in figures.
migration:
  violations: 0
  confidence: [0.987, 0.89]  # with no violation allowed, and with one

# Section 3.2 and figures 4 and 5.
damping:
  region: greater_north_china
  span: [1500, 1990]
  min_magnitude: 5.0
  main_magnitude: 8.0
  target_magnitudes: [7.0, 6.5]  # damping is clear for the first, and not for the second
  radii_km: [100, 200, 300]
  level: 0.2  # a confidence of 80%
  contrary: not clear  # Veneziano and others (1990), as the paper reports them
