project:
  type: website
  output-dir: _docs

website:
  title: udyn
  description: Recover a dynamical system from data with no time labels
  sidebar:
    style: floating
    contents: auto

format:
  html:
    theme: cosmo
    toc: true
