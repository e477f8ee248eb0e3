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
          - 9_evidence/08_paper_results.ipynb
          - 9_evidence/09_our_results.ipynb
          - 9_evidence/10_peer_results.ipynb
          - 9_evidence/11_hard_results.ipynb
          - 9_evidence/12_verdict_results.ipynb
          - 9_evidence/13_stamp_results.ipynb
          - 9_evidence/14_branch_results.ipynb
          - 9_evidence/15_model_results.ipynb
          - 9_evidence/16_cell_results.ipynb
          - 9_evidence/17_sample_results.ipynb
          - 9_evidence/18_cohort_results.ipynb
          - 9_evidence/19_condition_results.ipynb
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
              - 0_ground/04_labels.ipynb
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
              - 0_ground/25_budget.ipynb
              - 0_ground/26_idle_columns.ipynb
          - section: Models
            contents:
              - 2_models/00_index.ipynb
              - 2_models/01_stamps.ipynb
              - 2_models/02_solver.ipynb
              - 2_models/02_written.ipynb
              - 2_models/03_samples.ipynb
              - 2_models/04_parts.ipynb
              - 2_models/05_quadrature.ipynb
              - 2_models/06_kernels.ipynb
              - 2_models/07_observation.ipynb
              - 2_models/08_pace.ipynb
              - 2_models/08_time_prior.ipynb
              - 2_models/09_individuals.ipynb
              - 2_models/09_origins.ipynb
              - 2_models/10_ode.ipynb
              - 2_models/11_splines.ipynb
              - 2_models/12_ensemble.ipynb
              - 2_models/13_nulls.ipynb
              - 2_models/14_factors.ipynb
              - 2_models/15_levels.ipynb
              - 2_models/16_visits.ipynb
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
              - 4_initialize/16_rewinding.ipynb
              - 4_initialize/17_pseudotime.ipynb
              - 4_initialize/18_dating.ipynb
              - 4_initialize/19_lineages.ipynb
              - 4_initialize/20_planes.ipynb
              - 4_initialize/21_batches.ipynb
              - 4_initialize/22_stages.ipynb
          - section: Selection
            contents:
              - 5_choosing/00_index.ipynb
              - 5_choosing/01_terms.ipynb
              - 5_choosing/02_scatter.ipynb
              - 5_choosing/03_identifiability.ipynb
              - 5_choosing/04_times.ipynb
              - 5_choosing/05_solutions.ipynb
              - 5_choosing/06_curves.ipynb
              - 5_choosing/06_lineages.ipynb
              - 5_choosing/06_samples.ipynb
              - 5_choosing/07_rivals.ipynb
              - 5_choosing/08_candidates.ipynb
              - 5_choosing/09_search.ipynb
              - 5_choosing/10_alternatives.ipynb
              - 5_choosing/11_batches.ipynb
              - 5_choosing/12_cohorts.ipynb
              - 5_choosing/13_conditions.ipynb
              - 5_choosing/14_dated.ipynb
          - section: Checks
            contents:
              - 6_checks/00_index.ipynb
              - 6_checks/01_residuals.ipynb
              - 6_checks/02_paths.ipynb
              - 6_checks/03_shapes.ipynb
              - 6_checks/04_ages.ipynb
              - 6_checks/04_errors.ipynb
              - 6_checks/05_choices.ipynb
              - 6_checks/05_claims.ipynb
              - 6_checks/05_cohorts.ipynb
              - 6_checks/05_dated.ipynb
              - 6_checks/05_differences.ipynb
              - 6_checks/05_samples.ipynb
              - 6_checks/05_splines.ipynb
              - 6_checks/06_verdict.ipynb
              - 6_checks/07_pipeline.ipynb
          - section: Files
            contents:
              - 7_files/00_index.ipynb
              - 7_files/01_numerals.ipynb
              - 7_files/02_delimited.ipynb
              - 7_files/03_tables.ipynb
              - 7_files/04_formats.ipynb
              - 7_files/05_workbooks.ipynb
              - 7_files/06_columns.ipynb
              - 7_files/06_transposing.ipynb
              - 7_files/07_stamp_text.ipynb
              - 7_files/08_calendars.ipynb
              - 7_files/09_label_columns.ipynb
              - 7_files/09_stamp_columns.ipynb
              - 7_files/10_sources.ipynb
              - 7_files/11_annotated.ipynb
              - 7_files/12_reading.ipynb
              - 7_files/13_saving.ipynb
              - 7_files/14_loading.ipynb
              - 7_files/15_datasets.ipynb
          - section: The interface
            contents:
              - 8_use/00_index.ipynb
              - 8_use/01_plots.ipynb
              - 8_use/01_scenes.ipynb
              - 8_use/01_visit_plots.ipynb
              - 8_use/02_labels.ipynb
              - 8_use/02_new_rows.ipynb
              - 8_use/02_prediction.ipynb
              - 8_use/03_result.ipynb
              - 8_use/03_statistics.ipynb
              - 8_use/04_conditions.ipynb
              - 8_use/04_peaks.ipynb
              - 8_use/04_preparing.ipynb
              - 8_use/04_reconstruct.ipynb
              - 8_use/04_running.ipynb
              - 8_use/04_saturation.ipynb
              - 8_use/04_small_tables.ipynb
              - 8_use/04_visits.ipynb
              - 8_use/05_timetable.ipynb
              - 8_use/06_cli.ipynb
              - 8_use/07_drivers.ipynb
              - 8_use/07_trends.ipynb
              - 8_use/08_single_cell.ipynb
              - 8_use/09_cell_plots.ipynb
              - 8_use/11_released.ipynb
              - 8_use/12_interrupts.ipynb
              - 8_use/12_package.ipynb
              - 8_use/12_warming.ipynb
          - section: Benchmarks
            contents:
              - 9_evidence/01_peers.ipynb
              - 9_evidence/02_problems.ipynb
              - 9_evidence/03_branch_trials.ipynb
              - 9_evidence/03_cell_simulator.ipynb
              - 9_evidence/03_geometries.ipynb
              - 9_evidence/03_mixed_problems.ipynb
              - 9_evidence/03_tissue_simulator.ipynb
              - 9_evidence/04_model_trials.ipynb
              - 9_evidence/05_cohort_trials.ipynb
              - 9_evidence/05_condition_trials.ipynb
              - 9_evidence/05_hard_trials.ipynb
              - 9_evidence/05_sample_trials.ipynb
              - 9_evidence/05_speed_trials.ipynb
              - 9_evidence/06_trials.ipynb
              - 9_evidence/07_benchmarks.ipynb

format:
  html:
    theme: cosmo
    toc: true
    code-overflow: wrap
    html-math-method: katex
    css: styles.css
