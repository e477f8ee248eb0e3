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
          - tutorials/6_scatter.ipynb
          - tutorials/7_hard_records.ipynb
          - tutorials/8_stamps.ipynb
          - tutorials/9_branches.ipynb
          - tutorials/10_embryos.ipynb
          - tutorials/11_your_model.ipynb
      - reference.ipynb
      - section: The ground
        contents:
          - 0_ground/00_index.ipynb
          - 0_ground/01_laws.ipynb
          - 0_ground/02_findings.ipynb
          - 0_ground/03_arrays.ipynb
          - 0_ground/04_stamps.ipynb
          - 0_ground/05_observations.ipynb
          - 0_ground/06_islands.ipynb
          - 0_ground/07_tidying.ipynb
          - 0_ground/08_gaps.ipynb
          - 0_ground/09_reduction.ipynb
          - 0_ground/10_terms.ipynb
          - 0_ground/11_programs.ipynb
          - 0_ground/12_library.ipynb
          - 0_ground/13_equation_text.ipynb
          - 0_ground/14_equations.ipynb
          - 0_ground/15_equation_columns.ipynb
          - 0_ground/16_printing.ipynb
          - 0_ground/17_stridge.ipynb
          - 0_ground/18_compiling.ipynb
          - 0_ground/19_subsets.ipynb
          - 0_ground/20_curves.ipynb
          - 0_ground/21_model.ipynb
          - 0_ground/22_systems.ipynb
          - 0_ground/23_metrics.ipynb
          - 0_ground/24_settings.ipynb
      - section: The paper's method
        contents:
          - 1_paper/00_index.ipynb
          - 1_paper/01_swd.ipynb
          - 1_paper/02_clustering.ipynb
          - 1_paper/03_segmentation.ipynb
          - 1_paper/04_distribution_matching.ipynb
          - 1_paper/05_parameter_identification.ipynb
          - 1_paper/06_polishing.ipynb
          - 1_paper/07_method.ipynb
          - 1_paper/08_departures.ipynb
      - section: The density
        contents:
          - 3_density/00_index.ipynb
          - 3_density/01_effort.ipynb
          - 3_density/02_solver.ipynb
          - 3_density/03_scatter.ipynb
          - 3_density/04_individuals.ipynb
          - 3_density/05_beads.ipynb
          - 3_density/06_dates.ipynb
          - 3_density/07_weighing.ipynb
          - 3_density/08_mixture.ipynb
          - 3_density/09_quantiles.ipynb
          - 3_density/10_information.ipynb
          - 3_density/11_timing.ipynb
          - 3_density/12_samples.ipynb
          - 3_density/13_likelihood.ipynb
          - 3_density/14_unknowns.ipynb
          - 3_density/15_climbing.ipynb
          - 3_density/16_standard_errors.ipynb
          - 3_density/17_strands.ipynb
          - 3_density/18_posterior.ipynb
          - 3_density/19_sampling.ipynb
          - 3_density/20_bundles.ipynb
      - section: The search
        contents:
          - 4_search/00_index.ipynb
          - 4_search/01_lack_of_fit.ipynb
          - 4_search/02_windows.ipynb
          - 4_search/03_tracing.ipynb
          - 4_search/04_tours.ipynb
          - 4_search/05_proposals.ipynb
          - 4_search/06_views.ipynb
          - 4_search/07_directions.ipynb
          - 4_search/08_fields.ipynb
          - 4_search/09_windings.ipynb
          - 4_search/10_spirals.ipynb
          - 4_search/11_tracking.ipynb
          - 4_search/12_shooting.ipynb
          - 4_search/13_selection.ipynb
          - 4_search/14_scatter_choice.ipynb
          - 4_search/15_pruning.ipynb
          - 4_search/16_ambiguity.ipynb
          - 4_search/17_clocks.ipynb
          - 4_search/18_mending.ipynb
          - 4_search/19_swaps.ipynb
          - 4_search/20_splines.ipynb
          - 4_search/21_dated_curves.ipynb
          - 4_search/22_free_curve.ipynb
          - 4_search/23_starts.ipynb
          - 4_search/24_breeding.ipynb
          - 4_search/25_constants.ipynb
          - 4_search/26_scouting.ipynb
          - 4_search/27_frames.ipynb
          - 4_search/28_candidates.ipynb
          - 4_search/29_search.ipynb
          - 4_search/30_trees.ipynb
          - 4_search/31_sketches.ipynb
          - 4_search/32_growing.ipynb
          - 4_search/33_tree_models.ipynb
          - 4_search/34_parting.ipynb
          - 4_search/35_path_starts.ipynb
          - 4_search/36_several_paths.ipynb
          - 4_search/37_forks.ipynb
      - section: Trust
        contents:
          - 5_trust/00_index.ipynb
          - 5_trust/01_residuals.ipynb
          - 5_trust/02_checks.ipynb
          - 5_trust/03_lumps.ipynb
          - 5_trust/04_topology.ipynb
          - 5_trust/05_routes.ipynb
          - 5_trust/06_verdict.ipynb
          - 5_trust/07_constant_findings.ipynb
          - 5_trust/08_error_bars.ipynb
          - 5_trust/09_diagnostics.ipynb
          - 5_trust/10_time_findings.ipynb
          - 5_trust/11_stability.ipynb
          - 5_trust/12_long_runs.ipynb
          - 5_trust/13_problem.ipynb
          - 5_trust/14_free_models.ipynb
          - 5_trust/15_inference.ipynb
          - 5_trust/16_tree_checks.ipynb
          - 5_trust/17_sheets.ipynb
          - 5_trust/18_branching.ipynb
          - 5_trust/19_choosing.ipynb
          - 5_trust/20_alternatives.ipynb
      - section: Files
        contents:
          - 7_files/00_index.ipynb
          - 7_files/01_numerals.ipynb
          - 7_files/02_delimited.ipynb
          - 7_files/03_tables.ipynb
          - 7_files/04_formats.ipynb
          - 7_files/05_workbooks.ipynb
          - 7_files/06_columns.ipynb
          - 7_files/07_stamp_text.ipynb
          - 7_files/08_calendars.ipynb
          - 7_files/09_stamp_columns.ipynb
          - 7_files/10_sources.ipynb
          - 7_files/11_annotated.ipynb
          - 7_files/12_reading.ipynb
          - 7_files/13_saving.ipynb
          - 7_files/14_loading.ipynb
          - 7_files/15_datasets.ipynb
      - section: For the user
        contents:
          - 8_use/00_index.ipynb
          - 8_use/01_plots.ipynb
          - 8_use/02_labels.ipynb
          - 8_use/03_result.ipynb
          - 8_use/04_reconstruct.ipynb
          - 8_use/05_timetable.ipynb
          - 8_use/06_cli.ipynb
          - 8_use/07_trends.ipynb
          - 8_use/08_single_cell.ipynb
          - 8_use/09_cell_plots.ipynb
          - 8_use/10_retired.ipynb
          - 8_use/11_released.ipynb
          - 8_use/12_package.ipynb
      - section: The evidence
        contents:
          - 9_evidence/00_index.ipynb
          - 9_evidence/01_peers.ipynb
          - 9_evidence/02_problems.ipynb
          - 9_evidence/03_branch_trials.ipynb
          - 9_evidence/04_model_trials.ipynb
          - 9_evidence/05_hard_trials.ipynb
          - 9_evidence/06_trials.ipynb
          - 9_evidence/07_benchmarks.ipynb
          - 9_evidence/08_paper_results.ipynb
          - 9_evidence/09_our_results.ipynb
          - 9_evidence/10_peer_results.ipynb
          - 9_evidence/11_hard_results.ipynb
          - 9_evidence/12_verdict_results.ipynb
          - 9_evidence/13_stamp_results.ipynb
          - 9_evidence/14_branch_results.ipynb
          - 9_evidence/15_model_results.ipynb
      - architecture.ipynb

format:
  html:
    theme: cosmo
    toc: true
    html-math-method: katex
    css: styles.css
