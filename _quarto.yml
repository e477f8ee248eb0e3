project:
  type: website
  output-dir: _docs
  render:
    - "**/*.ipynb"
    - "!legacy/"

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
      - install.ipynb
      - gallery.ipynb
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
          - tutorials/12_time_of_day.ipynb
          - tutorials/13_staging.ipynb
          - tutorials/14_cohorts.ipynb
          - tutorials/15_conditions.ipynb
      - reference.ipynb
      - which_tool.ipynb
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
      - section: The evidence
        contents:
          - 9_evidence/00_index.ipynb
          - 9_evidence/16_paper_results.ipynb
          - 9_evidence/17_our_results.ipynb
          - 9_evidence/18_peer_results.ipynb
          - 9_evidence/19_hard_results.ipynb
          - 9_evidence/20_verdict_results.ipynb
          - 9_evidence/21_stamp_results.ipynb
          - 9_evidence/22_branch_results.ipynb
          - 9_evidence/23_model_results.ipynb
          - 9_evidence/24_cell_results.ipynb
          - 9_evidence/25_sample_results.ipynb
          - 9_evidence/26_cohort_results.ipynb
          - 9_evidence/27_condition_results.ipynb
          - 9_evidence/28_speed_results.ipynb
      - section: Internals
        contents:
          - architecture.ipynb
          - section: Data and terms
            contents:
              - 0_ground/00_index.ipynb
              - 0_ground/01_laws.ipynb
              - 0_ground/02_findings.ipynb
              - 0_ground/03_arrays.ipynb
              - 0_ground/04_elapsed.ipynb
              - 0_ground/05_labels.ipynb
              - 0_ground/06_stamps.ipynb
              - 0_ground/07_observations.ipynb
              - 0_ground/08_islands.ipynb
              - 0_ground/09_tidying.ipynb
              - 0_ground/10_gaps.ipynb
              - 0_ground/11_reduction.ipynb
              - 0_ground/12_terms.ipynb
              - 0_ground/13_programs.ipynb
              - 0_ground/14_library.ipynb
              - 0_ground/15_equation_text.ipynb
              - 0_ground/16_equations.ipynb
              - 0_ground/17_equation_columns.ipynb
              - 0_ground/18_printing.ipynb
              - 0_ground/19_stridge.ipynb
              - 0_ground/20_compiling.ipynb
              - 0_ground/21_subsets.ipynb
              - 0_ground/22_curves.ipynb
              - 0_ground/23_model.ipynb
              - 0_ground/24_systems.ipynb
              - 0_ground/25_metrics.ipynb
              - 0_ground/26_settings.ipynb
              - 0_ground/27_budget.ipynb
              - 0_ground/28_idle_columns.ipynb
          - section: Models
            contents:
              - 2_models/00_index.ipynb
              - 2_models/01_stamps.ipynb
              - 2_models/02_solver.ipynb
              - 2_models/03_written.ipynb
              - 2_models/04_samples.ipynb
              - 2_models/05_parts.ipynb
              - 2_models/06_quadrature.ipynb
              - 2_models/07_kernels.ipynb
              - 2_models/08_observation.ipynb
              - 2_models/09_pace.ipynb
              - 2_models/10_time_prior.ipynb
              - 2_models/11_individuals.ipynb
              - 2_models/12_origins.ipynb
              - 2_models/13_ode.ipynb
              - 2_models/14_splines.ipynb
              - 2_models/15_ensemble.ipynb
              - 2_models/16_nulls.ipynb
              - 2_models/17_factors.ipynb
              - 2_models/18_levels.ipynb
              - 2_models/19_visits.ipynb
          - section: Inference
            contents:
              - 3_fitting/00_index.ipynb
              - 3_fitting/01_expectation.ipynb
              - 3_fitting/02_mixture.ipynb
              - 3_fitting/03_information.ipynb
              - 3_fitting/04_scoring.ipynb
              - 3_fitting/05_posterior.ipynb
              - 3_fitting/06_score.ipynb
              - 3_fitting/07_adequacy.ipynb
              - 3_fitting/08_records.ipynb
              - 3_fitting/09_prediction.ipynb
              - 3_fitting/10_sampling.ipynb
              - 3_fitting/11_courses.ipynb
              - 3_fitting/12_dials.ipynb
              - 3_fitting/13_offsets.ipynb
              - 3_fitting/14_cohorts.ipynb
              - 3_fitting/15_forecasts.ipynb
              - 3_fitting/16_joint.ipynb
              - 3_fitting/17_dated.ipynb
          - section: Initialisers
            contents:
              - 4_initialize/00_index.ipynb
              - 4_initialize/01_windows.ipynb
              - 4_initialize/02_orders.ipynb
              - 4_initialize/03_matching.ipynb
              - 4_initialize/04_fields.ipynb
              - 4_initialize/05_spirals.ipynb
              - 4_initialize/06_tracking.ipynb
              - 4_initialize/07_guesses.ipynb
              - 4_initialize/08_shooting.ipynb
              - 4_initialize/09_laps.ipynb
              - 4_initialize/10_evolution.ipynb
              - 4_initialize/11_problem.ipynb
              - 4_initialize/12_routes.ipynb
              - 4_initialize/13_constants.ipynb
              - 4_initialize/14_curves.ipynb
              - 4_initialize/15_trees.ipynb
              - 4_initialize/16_paths.ipynb
              - 4_initialize/17_rewinding.ipynb
              - 4_initialize/18_pseudotime.ipynb
              - 4_initialize/19_dating.ipynb
              - 4_initialize/20_lineages.ipynb
              - 4_initialize/21_planes.ipynb
              - 4_initialize/22_batches.ipynb
              - 4_initialize/23_stages.ipynb
          - section: Selection
            contents:
              - 5_choosing/00_index.ipynb
              - 5_choosing/01_terms.ipynb
              - 5_choosing/02_scatter.ipynb
              - 5_choosing/03_identifiability.ipynb
              - 5_choosing/04_times.ipynb
              - 5_choosing/05_solutions.ipynb
              - 5_choosing/06_curves.ipynb
              - 5_choosing/07_lineages.ipynb
              - 5_choosing/08_samples.ipynb
              - 5_choosing/09_rivals.ipynb
              - 5_choosing/10_candidates.ipynb
              - 5_choosing/11_search.ipynb
              - 5_choosing/12_alternatives.ipynb
              - 5_choosing/13_batches.ipynb
              - 5_choosing/14_cohorts.ipynb
              - 5_choosing/15_conditions.ipynb
              - 5_choosing/16_dated.ipynb
          - section: Checks
            contents:
              - 6_checks/00_index.ipynb
              - 6_checks/01_residuals.ipynb
              - 6_checks/02_paths.ipynb
              - 6_checks/03_shapes.ipynb
              - 6_checks/04_ages.ipynb
              - 6_checks/05_errors.ipynb
              - 6_checks/06_choices.ipynb
              - 6_checks/07_claims.ipynb
              - 6_checks/08_cohorts.ipynb
              - 6_checks/09_dated.ipynb
              - 6_checks/10_differences.ipynb
              - 6_checks/11_samples.ipynb
              - 6_checks/12_splines.ipynb
              - 6_checks/13_verdict.ipynb
              - 6_checks/14_pipeline.ipynb
          - section: Files
            contents:
              - 7_files/00_index.ipynb
              - 7_files/01_numerals.ipynb
              - 7_files/02_delimited.ipynb
              - 7_files/03_tables.ipynb
              - 7_files/04_formats.ipynb
              - 7_files/05_workbooks.ipynb
              - 7_files/06_columns.ipynb
              - 7_files/07_transposing.ipynb
              - 7_files/08_stamp_text.ipynb
              - 7_files/09_calendars.ipynb
              - 7_files/10_label_columns.ipynb
              - 7_files/11_stamp_columns.ipynb
              - 7_files/12_sources.ipynb
              - 7_files/13_annotated.ipynb
              - 7_files/14_reading.ipynb
              - 7_files/15_saving.ipynb
              - 7_files/16_loading.ipynb
              - 7_files/17_datasets.ipynb
          - section: The interface
            contents:
              - 8_use/00_index.ipynb
              - 8_use/01_plots.ipynb
              - 8_use/02_scenes.ipynb
              - 8_use/03_visit_plots.ipynb
              - 8_use/04_labels.ipynb
              - 8_use/05_new_rows.ipynb
              - 8_use/06_prediction.ipynb
              - 8_use/07_result.ipynb
              - 8_use/08_statistics.ipynb
              - 8_use/09_conditions.ipynb
              - 8_use/10_peaks.ipynb
              - 8_use/11_preparing.ipynb
              - 8_use/12_reconstruct.ipynb
              - 8_use/13_running.ipynb
              - 8_use/14_saturation.ipynb
              - 8_use/15_small_tables.ipynb
              - 8_use/16_visits.ipynb
              - 8_use/17_timetable.ipynb
              - 8_use/18_cli.ipynb
              - 8_use/19_drivers.ipynb
              - 8_use/20_trends.ipynb
              - 8_use/21_single_cell.ipynb
              - 8_use/22_cell_plots.ipynb
              - 8_use/23_released.ipynb
              - 8_use/24_interrupts.ipynb
              - 8_use/25_package.ipynb
              - 8_use/26_warming.ipynb
          - section: Benchmarks
            contents:
              - 9_evidence/01_peers.ipynb
              - 9_evidence/02_problems.ipynb
              - 9_evidence/03_branch_trials.ipynb
              - 9_evidence/04_cell_simulator.ipynb
              - 9_evidence/05_geometries.ipynb
              - 9_evidence/06_mixed_problems.ipynb
              - 9_evidence/07_tissue_simulator.ipynb
              - 9_evidence/08_model_trials.ipynb
              - 9_evidence/09_cohort_trials.ipynb
              - 9_evidence/10_condition_trials.ipynb
              - 9_evidence/11_hard_trials.ipynb
              - 9_evidence/12_sample_trials.ipynb
              - 9_evidence/13_speed_trials.ipynb
              - 9_evidence/14_trials.ipynb
              - 9_evidence/15_benchmarks.ipynb

format:
  html:
    theme: [cosmo, theme.scss]
    toc: true
    code-overflow: wrap
    html-math-method: katex
    css: styles.css
