# The catalogs that load_catalog knows. README.md beside this file gives their licenses and limits.
#
# covers:        the years in which the catalog is fit for a study of rates (start <= time < end)
# min_magnitude: the cut that stands in for the papers' M 2
# double_entries: it lists some earthquakes twice, within 5 seconds and half a degree
comcat:
  file: comcat.csv.gz
  title: USGS ComCat
  covers: [1973-01-01, 2025-11-07]
  min_magnitude: 4.0
gansu:
  file: gansu.csv
  title: Southeast Gansu, from Guo and Yang
xianshuihe:
  file: xianshuihe.csv
  title: Xianshuihe mainshocks, model-compiled
china:
  file: china.txt
  title: Mainland China (Mw)
  covers: [1970-01-01, 2014-01-01]  # it runs to 2016, but loses half its events after 2013
  min_magnitude: 4.0
  double_entries: true
  source: igp-gravity/geoist/658aadab8074bffcbc6b3861671d35b3012502e9/examples/data/cncat_mw.txt
  sha256: 096f25a9310e1d5a42be3afde0c35dfa5319becfd9c49e3e03b845b364580953
china_historical:
  file: china_historical.eqt
  title: Historical China (Ms)
  covers: [1500-01-01, 2022-02-25]
  min_magnitude: 5.0
  source: Justin-147/EQSuite-EVA/0f1cd40a9e3d3e6be7b03b7c87cbbd617ec156ca/全国地震目录Ms5_wp.EQT
  sha256: 988560040587b5312de52cf8343c2a5fcb5756da303967be892e3d9e3feeba9c
taiwan:
  file: taiwan.csv
  title: Taiwan, Central Weather Bureau (ML)
  covers: [1990-01-01, 2020-01-01]
  min_magnitude: 3.0
  source: omaryangtw/earthquake/6b82edef5d1d51578aeef8b0b38305760e23f1bf/Earthquakes1990-2019.csv
  sha256: 64def69dce64f3fa7069377bac876a752d1f9fb202ca8697a36f865475aebbce
new_zealand:
  file: new_zealand.csv
  title: New Zealand, GNS Science and GeoNet (Mw)
  covers: [1964-01-01, 2021-01-01]
  min_magnitude: 3.5
  source: pabloitu/nonpoisson_nz_src/9f5633d56e53e4124ad69006ba14d904ff809620/data/catalogs/cat_nz.csv
  sha256: 1c7e505611cacf1fa70460ebe953dddc052ffc4f81e3938d61d602693d7366d8
world:
  file: world.csv.gz
  title: The world, USGS ComCat
  covers: [1900-01-01, 2025-11-01]
  min_magnitude: 5.0
california:
  file: california.csv.gz
  title: California, USGS ComCat
  covers: [1932-01-01, 2025-11-01]
  min_magnitude: 3.5
japan:
  file: japan.csv
  title: Japan, Japan Meteorological Agency
  covers: [1965-01-01, 2015-08-01]
  min_magnitude: 4.0
  source: pabloitu/nonpoisson_nz_src/9f5633d56e53e4124ad69006ba14d904ff809620/data/catalogs/cat_japan.csv
  sha256: 1cd3e87d6bc11e8ec3b83c5c0d6d877fb65d0b18062a4b7a4806c24ee0ff21ad
