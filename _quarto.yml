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
          - 1_ground/00_index.ipynb
          - 1_ground/01_laws.ipynb
          - 1_ground/02_findings.ipynb
          - 1_ground/03_arrays.ipynb
          - 1_ground/04_stamps.ipynb
          - 1_ground/05_observations.ipynb
          - 1_ground/06_islands.ipynb
          - 1_ground/07_tidying.ipynb
          - 1_ground/08_gaps.ipynb
          - 1_ground/09_reduction.ipynb
          - 1_ground/10_terms.ipynb
          - 1_ground/11_programs.ipynb
          - 1_ground/12_library.ipynb
          - 1_ground/13_equation_text.ipynb
          - 1_ground/14_equations.ipynb
          - 1_ground/15_equation_columns.ipynb
          - 1_ground/16_printing.ipynb
          - 1_ground/17_stridge.ipynb
          - 1_ground/18_compiling.ipynb
          - 1_ground/19_subsets.ipynb
          - 1_ground/20_curves.ipynb
          - 1_ground/21_model.ipynb
          - 1_ground/22_systems.ipynb
          - 1_ground/23_metrics.ipynb
          - 1_ground/24_settings.ipynb
      - section: The paper's method
        contents:
          - 2_paper/00_index.ipynb
          - 2_paper/01_swd.ipynb
          - 2_paper/02_clustering.ipynb
          - 2_paper/03_segmentation.ipynb
          - 2_paper/04_distribution_matching.ipynb
          - 2_paper/05_parameter_identification.ipynb
          - 2_paper/06_polishing.ipynb
          - 2_paper/07_method.ipynb
          - 2_paper/08_departures.ipynb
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
          - 6_files/00_index.ipynb
          - 6_files/01_numerals.ipynb
          - 6_files/02_delimited.ipynb
          - 6_files/03_tables.ipynb
          - 6_files/04_formats.ipynb
          - 6_files/05_workbooks.ipynb
          - 6_files/06_columns.ipynb
          - 6_files/07_stamp_text.ipynb
          - 6_files/08_calendars.ipynb
          - 6_files/09_stamp_columns.ipynb
          - 6_files/10_sources.ipynb
          - 6_files/11_annotated.ipynb
          - 6_files/12_reading.ipynb
          - 6_files/13_saving.ipynb
          - 6_files/14_loading.ipynb
          - 6_files/15_datasets.ipynb
      - section: For the user
        contents:
          - 7_use/00_index.ipynb
          - 7_use/01_plots.ipynb
          - 7_use/02_labels.ipynb
          - 7_use/03_result.ipynb
          - 7_use/04_reconstruct.ipynb
          - 7_use/05_timetable.ipynb
          - 7_use/06_cli.ipynb
          - 7_use/07_trends.ipynb
          - 7_use/08_single_cell.ipynb
          - 7_use/09_cell_plots.ipynb
          - 7_use/10_retired.ipynb
          - 7_use/11_released.ipynb
          - 7_use/12_package.ipynb
      - section: The evidence
        contents:
          - 8_evidence/00_index.ipynb
          - 8_evidence/01_peers.ipynb
          - 8_evidence/02_problems.ipynb
          - 8_evidence/03_branch_trials.ipynb
          - 8_evidence/04_model_trials.ipynb
          - 8_evidence/05_hard_trials.ipynb
          - 8_evidence/06_trials.ipynb
          - 8_evidence/07_benchmarks.ipynb
          - 8_evidence/08_paper_results.ipynb
          - 8_evidence/09_our_results.ipynb
          - 8_evidence/10_peer_results.ipynb
          - 8_evidence/11_hard_results.ipynb
          - 8_evidence/12_verdict_results.ipynb
          - 8_evidence/13_stamp_results.ipynb
          - 8_evidence/14_branch_results.ipynb
          - 8_evidence/15_model_results.ipynb
      - architecture.ipynb

format:
  html:
    theme: cosmo
    toc: true
    html-math-method: katex
    css: styles.css
