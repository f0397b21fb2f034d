# conda env create --file envs/environment.yaml
name: colinea
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - c-compiler
  - pip
  - pip:
      # conda runs pip in this file's folder.
      - --constraint requirements.txt
      - ..
