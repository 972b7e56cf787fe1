# Li, Zhang, Zhang, Guo and Ma, "The temporal fractal structure of small seismic activity before
# the Menyuan earthquake (M = 6.4)", received 1987.

# Section 2: 37–38°N, 101.5–103°E, 1970 to 1985, ML 2 and above.
events: 442
# The windows of 16, 8 and 4 years that end with 1985, and July 1984 to June 1985.
dimension: [0.580, 0.540, 0.487, 0.420]
r: [0.98, 0.99, 0.996, 0.99]
# Section 1.2: for each b, the percent change in N when magnitudes are off by 0.1.
magnitude_error:
  1.0: [26, -21]
  0.6: [15, -13]
