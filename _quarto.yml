project:
  type: website
  output-dir: _docs

website:
  title: udyn
  description: Recover a dynamical system from data with no time labels
  search: true
  page-navigation: true
  sidebar:
    style: floating
    collapse-level: 1
    contents:
      - index.ipynb
      - section: Tutorials
        contents:
          - tutorials/1_first_fit.ipynb
          - tutorials/2_your_own_file.ipynb
          - tutorials/3_pendulum.ipynb
          - tutorials/4_cell_cycle.ipynb
          - tutorials/5_verdicts.ipynb
      - section: The ground
        contents:
          - 00_laws.ipynb
          - 01_problem.ipynb
          - 01b_tidying.ipynb
          - 01c_reduction.ipynb
          - 02_swd.ipynb
          - 03_terms.ipynb
          - 04_library.ipynb
          - 05_stridge.ipynb
          - 06_flow.ipynb
          - 07_systems.ipynb
          - 08_metrics.ipynb
          - 09_settings.ipynb
      - section: The paper
        contents:
          - 10_segmentation.ipynb
          - 11_distribution_matching.ipynb
          - 12_parameter_identification.ipynb
          - 13_polishing.ipynb
          - 14_paper.ipynb
          - 15_departures.ipynb
      - section: Beyond the paper
        contents:
          - 19_compiling.ipynb
          - 19_compiling.ipynb
          - 20_integrator.ipynb
          - 21_mixture.ipynb
          - 22_information.ipynb
          - 23_likelihood.ipynb
          - 23b_goodness.ipynb
          - 24_tracing.ipynb
          - 24b_grain.ipynb
          - 25_proposals.ipynb
          - 26_selection.ipynb
          - 26b_pruning.ipynb
          - 26c_ambiguity.ipynb
          - 27_starts.ipynb
          - 27b_free_curve.ipynb
          - 27c_shape.ipynb
          - 28_search.ipynb
          - 28b_findings.ipynb
          - 28c_inference.ipynb
          - 29_labels.ipynb
          - 29b_alternatives.ipynb
      - section: For the user
        contents:
          - 30_verdict.ipynb
          - 31_annotated.ipynb
          - 31a_numerals.ipynb
          - 31b_delimited.ipynb
          - 31c_grids.ipynb
          - 31d_formats.ipynb
          - 31e_workbooks.ipynb
          - 31f_columns.ipynb
          - 31g_sources.ipynb
          - 31h_reading.ipynb
          - 32_files.ipynb
          - 32b_plots.ipynb
          - 33_result.ipynb
          - 34_reconstruct.ipynb
          - 34b_timetable.ipynb
          - 35_cli.ipynb
          - 36_single_cell.ipynb
          - 49_package.ipynb
      - section: The evidence
        contents:
          - 40_datasets.ipynb
          - 41_peers.ipynb
          - 42_trials.ipynb
          - 43_benchmarks.ipynb
          - 44_paper_results.ipynb
          - 45_our_results.ipynb
          - 46_peer_results.ipynb
      - 50_architecture.ipynb

format:
  html:
    theme: cosmo
    toc: true
    html-math-method: katex
    html-math-method: katex
    css: styles.css
