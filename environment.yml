# In the checkout: conda env create -f environment.yml, then conda activate seis-helpers
name: seis-helpers
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - cartopy>=0.24
  - charset-normalizer>=3.4
  - dask>=2025.1
  - filelock>=3.13
  - h5netcdf>=1.6
  - h5py>=3.12
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyter_client>=8.6
  - jupyterlab>=4.2
  - lazy-loader>=0.4
  - lxml>=5.0
  - matplotlib-base>=3.10
  - nbclient>=0.10
  - nbformat>=5.10
  - numpy>=2.1
  - obspy>=1.4
  - pandas>=3.0
  - papermill>=2.7
  - pooch>=1.8
  - pyproj>=3.7
  - python-calamine>=0.3
  - pyyaml>=6.0
  - requests>=2.32
  - scipy>=1.15
  - shapely>=2.1
  - tqdm>=4.66
  - xarray>=2025.6
  - pip
  - pip:
      - basemap-data>=2.0
      - -e .
