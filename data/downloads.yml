# Files other than catalogs that are downloaded on first use. README.md gives their licenses.
plate_boundaries:
  file: plate_boundaries.csv
  title: Plate boundaries PB2002 (Bird, 2003)
  source: fraxen/tectonicplates/339b0c56563c118307b1f4542703047f5f698fae/original/PB2002_steps.csv
  sha256: 840dd47195723826ad5c918925edf66734e5227d776a6f027bcb02d28cb5865a
