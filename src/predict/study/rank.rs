//! Ranks combinations of models by their agreement with measurements.
//!
//! Each side is ranked in two ways. One tries every combination. The other repeats the stepwise
//! evaluation in section 4.6 of the thesis, which chooses one model at a time.

use std::collections::HashSet;

use rayon::prelude::*;
use serde::Serialize;

use super::{Agreement, Measurements};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::failure::Failure;
use crate::name::Name;
use crate::predict::edge::Flow;
use crate::predict::solver::Solvers;
use crate::predict::{
    Case, Laminar, Length, Models, Onset, Origin, Path, Preset, Side, SideModels, Start, Turbulent,
    Viscosity,
};

/// The error of one combination of models on one side.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Ranked {
    /// The combination of models.
    pub models: SideModels,
    /// The mean of |h/h_measured − 1|, with the same weight for each case.
    pub mean_error: f64,
    /// The mean error in each case. It is `None` for a case with no measurement on this side.
    pub by_case: Vec<Option<f64>>,
    /// The preset that uses this combination on this side, if any.
    pub preset: Option<Preset>,
}

/// The ranking of the models on one side.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SideRanking {
    /// The side that is ranked.
    pub side: Side,
    /// The steps of the thesis's section 4.6. Each has the name of the model that it chooses, and
    /// its candidates with the best first.
    pub steps: Vec<(&'static str, Vec<Ranked>)>,
    /// Every combination, with the best first.
    pub combinations: Vec<Ranked>,
}

/// The ranking of the models against the measurements of one or more cases.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The case files.
    pub cases: Vec<String>,
    /// The ranking for each side that has measurements.
    pub sides: Vec<SideRanking>,
    /// Notes on what was skipped, repaired or assumed in the input.
    pub notes: Vec<String>,
    /// A short form of the notes: one line for each file, without the routine details.
    #[serde(skip)]
    pub(crate) brief_notes: Vec<String>,
    /// Warnings that the input may be wrong.
    pub warnings: Vec<String>,
}

impl Ranking {
    /// Ranks the models. The models that a case chooses are ignored, except for the ratio of
    /// specific heats and the source of air's properties.
    pub fn of(cases: &[Case]) -> Result<Self, Error> {
        let mut flows_by_case = Vec::new();
        let mut diagnostics = Diagnostics::default();
        for case in cases {
            case.require_choice_of_methods()?;
            if case.measured.points.is_empty() {
                return Err(Failure::NoMeasurements.in_case(&case.name));
            }
            let split = case.flows()?;
            diagnostics.extend(split.diagnostics.in_file(&case.name));
            flows_by_case.push(split.sides);
        }

        let candidates = all_combinations();
        let mut sides = Vec::new();
        for &side in Side::ALL {
            let scorer = Scorer::new(side, cases, &flows_by_case);
            let combinations = scorer.rank(&candidates);
            if !combinations.is_empty() {
                sides.push(SideRanking {
                    side,
                    steps: scorer.thesis_steps(),
                    combinations,
                });
            }
        }

        Ok(Self {
            cases: cases.iter().map(|case| case.name.recorded()).collect(),
            sides,
            notes: diagnostics.notes(),
            brief_notes: diagnostics.brief_notes(),
            warnings: diagnostics.warnings(),
        })
    }
}

/// A model that fills one field of [`SideModels`].
trait Model: Copy {
    fn assign_to(self, models: &mut SideModels);
}

impl Model for Onset {
    fn assign_to(self, models: &mut SideModels) {
        models.start = Start::Model(self);
    }
}

impl Model for Laminar {
    fn assign_to(self, models: &mut SideModels) {
        models.laminar = self;
    }
}

impl Model for Viscosity {
    fn assign_to(self, models: &mut SideModels) {
        models.viscosity = self;
    }
}

impl Model for Length {
    fn assign_to(self, models: &mut SideModels) {
        models.length = self;
    }
}

impl Model for Path {
    fn assign_to(self, models: &mut SideModels) {
        models.path = self;
    }
}

impl Model for Turbulent {
    fn assign_to(self, models: &mut SideModels) {
        models.turbulent = self;
    }
}

impl Model for Origin {
    fn assign_to(self, models: &mut SideModels) {
        models.origin = self;
    }
}

/// Combines each of the `bases` with each of the `alternatives` for one field.
fn vary(bases: &[SideModels], alternatives: &[impl Model]) -> Vec<SideModels> {
    let mut combinations = Vec::new();
    for &base in bases {
        for alternative in alternatives {
            let mut models = base;
            alternative.assign_to(&mut models);
            combinations.push(models);
        }
    }
    combinations
}

/// Lists the combinations to rank. Of those that differ only in a choice that has no effect, only
/// the first is kept.
fn all_combinations() -> Vec<SideModels> {
    let mut combinations = integral_combinations();
    combinations.extend(finite_difference_combinations());

    let mut seen = HashSet::new();
    combinations.retain(|models| seen.insert(models.names()));
    combinations
}

/// Lists every combination of the integral methods' models. Mayle's two models are left to the
/// finite-difference method.
fn integral_combinations() -> Vec<SideModels> {
    let mut combinations = vary(&[SideModels::CHAPTER_3], Onset::ALL);
    combinations = vary(&combinations, Laminar::ALL);
    combinations = vary(&combinations, Viscosity::ALL);
    combinations = vary(&combinations, Length::ALL);
    combinations = vary(&combinations, Path::ALL);
    combinations = vary(&combinations, Turbulent::ALL);
    combinations = vary(&combinations, Origin::ALL);

    combinations.retain(|models| {
        models.start != Start::Model(Onset::Mayle) && models.length != Length::Mayle
    });
    combinations
}

/// Lists the finite-difference method with one model changed at a time. A march takes a thousand
/// times as long as a blend of integral solutions, so not every combination can be tried.
fn finite_difference_combinations() -> Vec<SideModels> {
    let base = [SideModels::FINITE_DIFFERENCE];
    let mut combinations = vary(&base, Onset::ALL);
    combinations.extend(vary(&base, Viscosity::ALL));
    combinations.extend(vary(&base, Length::ALL));

    // A layer that must stay laminar ends where it separates, and would be judged on fewer points.
    combinations.retain(|models| models.start != Start::Model(Onset::Never));
    combinations
}

/// Scores combinations of models on one side.
struct Scorer<'a> {
    side: Side,
    /// An entry for each case, which is `None` if the case's edge table does not cover this side.
    cases: Vec<Option<MeasuredSide<'a>>>,
    /// Each preset, with the [names](SideModels::names) of its models on this side.
    presets: Vec<(Preset, Vec<Option<String>>)>,
}

/// One side of one case, ready to be solved with any models.
struct MeasuredSide<'a> {
    solvers: Solvers<'a>,
    measurements: &'a Measurements,
}

impl<'a> Scorer<'a> {
    fn new(side: Side, cases: &'a [Case], flows_by_case: &'a [Vec<Flow>]) -> Self {
        let mut measured_sides = Vec::new();
        for (case, flows) in cases.iter().zip(flows_by_case) {
            let flow = flows.iter().find(|flow| flow.side() == side);
            measured_sides.push(flow.map(|flow| MeasuredSide {
                solvers: Solvers::new(flow, &case.film),
                measurements: &case.measured,
            }));
        }

        let presets = Preset::ALL
            .iter()
            .map(|&preset| (preset, Models::from(preset).of(side).names()))
            .collect();
        Self {
            side,
            cases: measured_sides,
            presets,
        }
    }

    /// Scores the candidates, and sorts them with the best first.
    fn rank(&self, candidates: &[SideModels]) -> Vec<Ranked> {
        let mut ranked: Vec<Ranked> = candidates
            .par_iter()
            .filter_map(|&models| self.score(models))
            .collect();
        ranked.sort_by(|a, b| a.mean_error.total_cmp(&b.mean_error));
        ranked
    }

    /// Scores one combination. Returns `None` if a case cannot be solved with it, as when the case
    /// lacks a key, or if no case has a measurement on this side.
    fn score(&self, models: SideModels) -> Option<Ranked> {
        let mut by_case = Vec::new();
        for case in &self.cases {
            let Some(case) = case else {
                by_case.push(None);
                continue;
            };
            let layer = case.solvers.solve(models).ok()?;
            let agreement = Agreement::of(&case.measurements.compare_with(&layer));
            by_case.push(agreement.map(|agreement| agreement.mean_error));
        }

        // Without any measurement, the mean is 0/0.
        let errors = by_case.iter().flatten();
        let mean_error = errors.clone().sum::<f64>() / errors.count() as f64;
        if !mean_error.is_finite() {
            return None;
        }

        Some(Ranked {
            models,
            mean_error,
            by_case,
            preset: self.preset_with(models),
        })
    }

    /// Finds the preset that has, in effect, these models on this side.
    fn preset_with(&self, models: SideModels) -> Option<Preset> {
        let names = models.names();
        self.presets
            .iter()
            .find(|(_, preset_names)| *preset_names == names)
            .map(|&(preset, _)| preset)
    }

    /// Repeats the stepwise evaluation in section 4.6 of the thesis. Each step starts from the best
    /// result of the step before, and chooses among the models that the thesis has.
    fn thesis_steps(&self) -> Vec<(&'static str, Vec<Ranked>)> {
        let base = SideModels {
            origin: Origin::LeadingEdge,
            ..SideModels::CHAPTER_3
        };
        let baselines = self.rank(&vary(&[base], &[Onset::Never, Onset::LeadingEdge]));

        // The thesis leaves the pressure side laminar, and chooses only its added viscosity.
        if self.side == Side::Pressure {
            let laminar = SideModels {
                start: Start::Model(Onset::Never),
                ..base
            };
            let viscosities = [Viscosity::SmithKuethe, Viscosity::Hylton];
            let by_viscosity = self.rank(&vary(&[laminar], &viscosities));
            return vec![("baselines", baselines), ("viscosity", by_viscosity)];
        }

        let best_of = |ranked: &[Ranked]| ranked.first().map_or(base, |best| best.models);

        let onsets = [
            Onset::Schlichting,
            Onset::VanDriestBlumer,
            Onset::Seyb,
            Onset::Dunham,
            Onset::AbuGhannamShaw,
        ];
        let by_onset = self.rank(&vary(&[base], &onsets));

        let with_best_onset = SideModels {
            path: Path::AbuGhannamShaw,
            ..best_of(&by_onset)
        };
        let lengths = [Length::DhawanNarasimha, Length::Debruge];
        let by_length = self.rank(&vary(&[with_best_onset], &lengths));

        let paths = [Path::DhawanNarasimha, Path::AbuGhannamShaw];
        let by_path = self.rank(&vary(&[best_of(&by_length)], &paths));

        vec![
            ("baselines", baselines),
            ("start", by_onset),
            ("length", by_length),
            ("path", by_path),
        ]
    }
}
