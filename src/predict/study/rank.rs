//! Every combination of models against measurements, and the stepwise evaluation of section 4.6.

use rayon::prelude::*;
use serde::Serialize;

use super::{Agreement, Measurements};
use crate::Error;
use crate::diagnostic::Diagnostics;
use crate::name::Name;
use crate::predict::edge::Flow;
use crate::predict::solver::Solvers;
use crate::predict::{
    Case, Laminar, Length, Models, Onset, Origin, Path, Preset, Scheme, Side, SideModels, Start,
    Turbulent, Viscosity,
};

/// One combination on one side.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Ranked {
    /// The combination.
    pub models: SideModels,
    /// Its mean |h/h_measured − 1|, with each case weighing the same.
    pub mean_error: f64,
    /// Its mean error in each case; none where a case has no measurement on this side.
    pub by_case: Vec<Option<f64>>,
    /// The preset that uses it on this side, if any.
    pub preset: Option<Preset>,
}

/// The combinations of one side.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct SideRanking {
    /// Which side.
    pub side: Side,
    /// The steps of section 4.6: what each chooses, and its candidates by rising error.
    pub steps: Vec<(&'static str, Vec<Ranked>)>,
    /// Every combination, by rising error.
    pub combinations: Vec<Ranked>,
}

/// The models ranked over some cases.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The case files.
    pub cases: Vec<String>,
    /// Each side that has measurements.
    pub sides: Vec<SideRanking>,
    /// What was done to the input.
    pub notes: Vec<String>,
    /// The same on one line for each file, without what is routine.
    #[serde(skip)]
    pub(crate) brief_notes: Vec<String>,
    /// What is doubtful about it.
    pub warnings: Vec<String>,
}

impl Ranking {
    /// Ranks the models. Of each case's own models, only γ and the air's properties count.
    pub fn of(cases: &[Case]) -> Result<Self, Error> {
        let mut flows = Vec::new();
        let mut diagnostics = Diagnostics::default();
        for case in cases {
            case.check_has_choice()?;
            if case.measured.points.is_empty() {
                return Err(case.error(
                    "there are no measurements to rank against",
                    "add `table` under [measured]",
                ));
            }
            let division = case.flows()?;
            diagnostics.extend(division.diagnostics.in_file(&case.name));
            flows.push(division.sides);
        }
        let rank = |&side: &Side| {
            let judge = Judge::new(side, cases, &flows);
            let combinations = judge.rank(&combinations());
            (!combinations.is_empty()).then(|| SideRanking {
                side,
                steps: judge.steps(),
                combinations,
            })
        };
        let cases = cases.iter().map(|case| case.name.recorded()).collect();
        Ok(Self {
            cases,
            sides: Side::ALL.iter().filter_map(rank).collect(),
            notes: diagnostics.notes(),
            brief_notes: diagnostics.brief_notes(),
            warnings: diagnostics.warnings(),
        })
    }
}

/// `base` with one field taking each of its values.
fn varied<T: Copy>(base: SideModels, values: &[T], set: fn(&mut SideModels, T)) -> Vec<SideModels> {
    let with = |&value: &T| {
        let mut models = base;
        set(&mut models, value);
        models
    };
    values.iter().map(with).collect()
}

/// Every combination, less those that differ only in a choice that has no effect.
fn combinations() -> Vec<SideModels> {
    let fields: [fn(SideModels) -> Vec<SideModels>; 7] = [
        |base| {
            varied(base, Onset::ALL, |models, onset| {
                models.start = Start::Model(onset)
            })
        },
        |base| {
            varied(base, Laminar::ALL, |models, laminar| {
                models.laminar = laminar
            })
        },
        |base| {
            varied(base, Viscosity::ALL, |models, viscosity| {
                models.viscosity = viscosity
            })
        },
        |base| varied(base, Length::ALL, |models, length| models.length = length),
        |base| varied(base, Path::ALL, |models, path| models.path = path),
        |base| {
            varied(base, Turbulent::ALL, |models, turbulent| {
                models.turbulent = turbulent
            })
        },
        |base| varied(base, Origin::ALL, |models, origin| models.origin = origin),
    ];
    let mut all = fields
        .into_iter()
        .fold(vec![SideModels::CHAPTER_3], |all, vary| {
            all.into_iter().flat_map(vary).collect()
        });
    let mut seen = std::collections::HashSet::new();
    // A march takes a thousand times as long as a blend, so its models are changed only one at a time.
    let (start, length) = (
        SideModels::FINITE_DIFFERENCE.start,
        SideModels::FINITE_DIFFERENCE.length,
    );
    all.retain(|models| models.start != start && models.length != length);
    let [starts, _, viscosities, lengths, ..] = fields;
    all.extend(
        [starts, viscosities, lengths]
            .into_iter()
            .flat_map(|vary| vary(SideModels::FINITE_DIFFERENCE)),
    );
    // A layer that must stay laminar ends where it separates, and would be judged on fewer points.
    all.retain(|models| {
        models.scheme == Scheme::Integral || models.start != Start::Model(Onset::Never)
    });
    all.retain(|models| seen.insert(models.names()));
    all
}

/// Scores combinations of models on one side.
struct Judge<'a> {
    side: Side,
    /// For each case, its solvers and its measurements, if it has this side.
    cases: Vec<Option<(Solvers<'a>, &'a Measurements)>>,
    /// Each preset, and the names of its models on this side.
    presets: Vec<(Preset, Vec<Option<String>>)>,
}

impl<'a> Judge<'a> {
    /// `flows` has the sides of each case.
    fn new(side: Side, cases: &'a [Case], flows: &'a [Vec<Flow>]) -> Self {
        let prepare = |(case, sides): (&'a Case, &'a Vec<Flow>)| {
            let flow = sides.iter().find(|flow| flow.side() == side)?;
            Some((Solvers::new(flow, &case.film), &case.measured))
        };
        let presets = Preset::ALL
            .iter()
            .map(|&preset| (preset, Models::from(preset).of(side).names()));
        Self {
            side,
            cases: cases.iter().zip(flows).map(prepare).collect(),
            presets: presets.collect(),
        }
    }

    /// The candidates by rising error.
    fn rank(&self, candidates: &[SideModels]) -> Vec<Ranked> {
        let mut ranked: Vec<Ranked> = candidates
            .par_iter()
            .filter_map(|&models| self.score(models))
            .collect();
        ranked.sort_by(|a, b| a.mean_error.total_cmp(&b.mean_error));
        ranked
    }

    /// `None` for a combination that some case cannot run, for want of a key.
    fn score(&self, models: SideModels) -> Option<Ranked> {
        let mut by_case = Vec::new();
        for case in &self.cases {
            let agreement = match case {
                Some((solvers, measured)) => {
                    Agreement::of(&measured.under(&solvers.solve(models).ok()?))
                }
                None => None,
            };
            by_case.push(agreement.map(|agreement| agreement.mean_error));
        }
        let mean_error =
            by_case.iter().flatten().sum::<f64>() / by_case.iter().flatten().count() as f64;
        let names = models.names();
        let preset = self
            .presets
            .iter()
            .find(|(_, own)| *own == names)
            .map(|&(preset, _)| preset);
        mean_error.is_finite().then_some(Ranked {
            models,
            mean_error,
            by_case,
            preset,
        })
    }

    /// Each step keeps the best model of the one before, and chooses among the thesis's own.
    fn steps(&self) -> Vec<(&'static str, Vec<Ranked>)> {
        let starts = |base, onsets: &[Onset]| {
            varied(base, onsets, |models, onset| {
                models.start = Start::Model(onset)
            })
        };
        let base = SideModels {
            origin: Origin::LeadingEdge,
            ..SideModels::CHAPTER_3
        };
        let baselines = (
            "baselines",
            self.rank(&starts(base, &[Onset::Never, Onset::LeadingEdge])),
        );
        if self.side == Side::Pressure {
            let laminar = SideModels {
                start: Start::Model(Onset::Never),
                ..base
            };
            let viscosities = varied(
                laminar,
                &[Viscosity::SmithKuethe, Viscosity::Hylton],
                |models, own| models.viscosity = own,
            );
            return vec![baselines, ("viscosity", self.rank(&viscosities))];
        }
        let best = |ranked: &[Ranked]| ranked.first().map_or(base, |best| best.models);
        let onsets = [
            Onset::Schlichting,
            Onset::VanDriestBlumer,
            Onset::Seyb,
            Onset::Dunham,
            Onset::AbuGhannamShaw,
        ];
        let start = self.rank(&starts(base, &onsets));
        let so_far = SideModels {
            path: Path::AbuGhannamShaw,
            ..best(&start)
        };
        let length = self.rank(&varied(
            so_far,
            &[Length::DhawanNarasimha, Length::Debruge],
            |models, own| models.length = own,
        ));
        let path = self.rank(&varied(
            best(&length),
            &[Path::DhawanNarasimha, Path::AbuGhannamShaw],
            |models, own| models.path = own,
        ));
        vec![
            baselines,
            ("start", start),
            ("length", length),
            ("path", path),
        ]
    }
}
