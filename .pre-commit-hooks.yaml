- id: headcorner-check
  name: headcorner check
  description: Lint the grammars that have a changed file, and run their tests.
  entry: headcorner check --changed
  language: python
  files: (?i)\.(hcg|fcfg|pcfg|cfg|pl|xml|txt)$|(^|/)(headcorner|pyproject)\.toml$
  require_serial: true

- id: headcorner-fmt
  name: headcorner fmt
  description: Lay grammars out in one style.
  entry: headcorner fmt
  language: python
  files: (?i)\.(hcg|fcfg|pcfg)$
  require_serial: true
