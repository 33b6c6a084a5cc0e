# In a clone:  micromamba create -y -f environment.yml   or   conda env create -f environment.yml
name: cutnodes
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11
  - pip
  - jinja2>=3.1
  - jsonschema>=4.20
  - matplotlib>=3.9
  - networkx>=3.4
  - numba>=0.61,<0.69
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=9.1
  - platformdirs>=4.0
  - psutil>=5.9
  - pygments>=2.17
  - pyyaml>=6.0
  - scipy>=1.13
  - webencodings>=0.5
  # conda-forge has no Snakemake.
  - pip:
      - snakemake>=9.0
      - --editable=.
