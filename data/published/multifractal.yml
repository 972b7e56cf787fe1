# Chen, Sun and Ma (2007), Multifractal characteristics of spatio-temporal distribution of
# earthquakes in intraplate and interplate regions.

# Table 1, as start <= time < end. The paper gives Taiwan's start as 1970, but its 2,048 bins of
# 4.10 days reach back only to 1979.
spans:
  default: ["1970-01-01", "2001-08-31"]
  taiwan: ["1979-01-01", "2002-01-01"]
  new_zealand: ["1987-01-01", "2000-08-31"]
bin_days: {east_china: 5.65, west_china: 5.65, taiwan: 4.10, new_zealand: 2.32}
longest_gap_days: {east_china: 3.82, west_china: 2.93, taiwan: 3.09, new_zealand: 1.84}

# Tables 2 and 3, at η = 0, 1/3, 2/3 and 1.33.
time:
  east_china:
    D0: [0.99, 0.99, 0.99, 0.99]
    D1: [0.95, 0.92, 0.80, 0.52]
    alpha_min: [0.65, 0.47, 0.27, 0.15]
    alpha_max: [1.28, 1.38, 1.88, 3.35]
  west_china:
    D0: [0.99, 0.99, 0.99, 0.99]
    D1: [0.96, 0.94, 0.85, 0.58]
    alpha_min: [0.57, 0.66, 0.41, 0.23]
    alpha_max: [1.20, 1.26, 1.60, 2.83]
  taiwan:
    D0: [0.99, 0.99, 0.99, 0.99]
    D1: [0.97, 0.95, 0.80, 0.38]
    alpha_min: [0.59, 0.54, 0.24, 0.09]
    alpha_max: [1.38, 1.35, 1.50, 2.50]
  new_zealand:
    D0: [0.99, 0.99, 0.99, 0.99]
    D1: [0.94, 0.89, 0.80, 0.26]
    alpha_min: [0.52, 0.52, 0.32, 0.05]
    alpha_max: [1.35, 1.37, 1.48, 2.72]

# Tables 4 and 5, at η = 0, 2/9, 1/3, 4/9, 1/2 and 1.
space:
  east_china:
    D0: [0.69, 0.69, 0.69, 0.69, 0.69, 0.69]
    D1: [0.55, 0.54, 0.53, 0.49, 0.45, 0.33]
    alpha_min: [0.31, 0.25, 0.21, 0.17, 0.15, 0.11]
    alpha_0: [0.88, 0.89, 0.91, 0.95, 0.98, 1.13]
  west_china:
    D0: [0.69, 0.69, 0.69, 0.69, 0.69, 0.69]
    D1: [0.54, 0.56, 0.56, 0.56, 0.55, 0.49]
    alpha_min: [0.33, 0.33, 0.32, 0.32, 0.32, 0.28]
    alpha_0: [0.93, 0.92, 0.92, 0.94, 0.96, 1.07]
  taiwan:
    D0: [0.78, 0.78, 0.78, 0.78, 0.78, 0.78]
    D1: [0.59, 0.60, 0.61, 0.61, 0.61, 0.59]
    alpha_min: [0.36, 0.39, 0.41, 0.44, 0.44, 0.38]
    alpha_0: [1.17, 1.17, 1.17, 1.19, 1.20, 1.28]
  new_zealand:
    D0: [0.73, 0.73, 0.73, 0.73, 0.73, 0.73]
    D1: [0.58, 0.59, 0.59, 0.58, 0.58, 0.56]
    alpha_min: [0.38, 0.41, 0.41, 0.41, 0.41, 0.40]
    alpha_0: [1.06, 1.08, 1.10, 1.13, 1.15, 1.22]
