# Guo Daqing and Yang Liming, "Seismicity of southeast Gansu by threshold autoregression and
# spline fitting" (in Chinese, received 1991-12-24). The reading of its rough scan is model-labelled
# (by an AI model, unchecked by a person). The paper's catalog is data/gansu.csv.
min_magnitude: 4.75

# Section 2.1. The paper lets the second period run on to 1979.
active_periods: [[1920, 1939], [1957, 1979], [1985, 1991]]
# The count of the second cluster cannot be read.
clusters:
  - {years: [1920, 1925], events: 9}
  - {years: [1927, 1936], events: null}
  - {years: [1957, 1965], events: 10}

# Figure 1 and section 2.1. The paper gives the full date of Menyuan alone, and calls the two
# earthquakes of 1954 "M 7". The other local dates, and those two magnitudes, are the usual ones.
qilian_haiyuan:
  - {name: Haiyuan, date: "1920-12-16", magnitude: 8.5}
  - {name: Gulang, date: "1927-05-23", magnitude: 8.0}
  - {name: Changma, date: "1932-12-25", magnitude: 7.6}
  - {name: Shandan, date: "1954-02-11", magnitude: 7.3}
  - {name: Minqin, date: "1954-07-31", magnitude: 7.0}
  - {name: Menyuan, date: "1986-08-26", magnitude: 6.4}
  - {name: Tianzhu, date: "1990-10-20", magnitude: 6.2}
# Not in the paper: Haiyuan's epicenter in china_historical, and two later earthquakes in the box.
haiyuan_epicenter: {longitude: 104.9, latitude: 36.7}
later: {"2013-07-21": Minxian, "2017-08-08": Jiuzhaigou}  # dates in UTC

# Section 2.2 warns of a gap in earthquakes of M 7 near Kangle and Hezheng. It gives no outline, so
# this box around the two towns is ours.
gap: [103.1, 103.9, 35.1, 35.7]

# Table 2, January to December.
monthly_counts: [2, 4, 4, 3, 2, 3, 3, 1, 1, 3, 2, 4]
# Table 3a, in months, and 3b, in lg months. A bin includes its upper edge; the last has none.
interval_edges: [6, 12, 18, 24, 30, 36, 42, 48]
interval_counts: [12, 5, 5, 1, 3, 1, 1, 0, 2]
log_interval_edges: [0, 0.3, 0.6, 0.9, 1.2, 1.5, 1.8]
log_interval_counts: [3, 5, 4, 3, 4, 7, 4, 0]

# Section 3.1, for x = ln M.
setar:
  delay: 7
  orders: [1, 3]
  threshold: 1.7
  coefficients: [[1.634, -0.001], [1.322, 0.12, 0.113, -0.073]]
  rss: [0.11583, 4.9173e-6]  # printed as sums of squares; the first is a standard deviation
  forecasts: [1.52752, 1.63247, 1.63237, 1.59084, 1.63241]
  magnitudes: [4.6, 5.1, 5.1, 4.9, 5.1]

# Section 3.2.
spline:
  # 31 of the 32 values can be read. This is their likely order, and the last may be 0.2.
  samples: [12, 10.5, 9, 7, 5, 5, 5, 4, 3, 2, 1, 1.5, 2, 2.5, 3, 1.7, 1.5, 1, 1, 1, 1, 1, 0.7, 0.4, 0, 0.9, 1.3, 1.8, 2, 2, 2]
  months_per_sample: 3
  knot: 12
  end: 32
  coefficients: [14.7, -2.613, 0.2024, -0.005681, 0.006201]
  rss: 11.39
  integrals: [75.39, 102.08]  # from 0 to the knot, and from 0 to the end
  elapsed: 12
  probability: 0.74
