//! The solvers, and the choice among them. A new one implements [`Solver`] in a file of its own,
//! and is added to the list in [`Solvers::new`].

mod cautions;
mod finite_difference;
mod integral;
mod interface;
mod nose;
mod porous;

pub(super) use finite_difference::heights_at;
pub use interface::Stop;
pub(super) use interface::{Layer, LayerPoint};
pub(super) use nose::join_at_nose;

use self::finite_difference::FiniteDifference;
use self::integral::Integral;
use self::interface::Solver;
use self::porous::Porous;
use super::SideModels;
use super::cooling::rows::{Film, FilmRow, Holes};
use super::edge::Flow;
use super::failure::Failure;

/// Every solver, ready for one side, and the films that cover that side.
pub(super) struct Solvers<'flow> {
    flow: &'flow Flow,
    solvers: Vec<Box<dyn Solver<'flow> + 'flow>>,
    films: Vec<Film>,
}

impl<'flow> Solvers<'flow> {
    pub fn new(flow: &'flow Flow, holes: &[Holes]) -> Self {
        Self {
            flow,
            // The first that applies is used.
            solvers: vec![
                Box::new(FiniteDifference::new(flow)),
                Box::new(Porous::new(flow)),
                Box::new(Integral::new(flow)),
            ],
            films: Film::all_on(flow, holes),
        }
    }

    fn chosen(&self, models: &SideModels) -> Result<&dyn Solver<'flow>, Failure> {
        let solver = self.solvers.iter().find(|solver| solver.applies(models));
        let none = || {
            Failure::bad_input(
                "no solver takes these models on this wall",
                "choose other models",
            )
        };
        Ok(solver.ok_or_else(none)?.as_ref())
    }

    /// The boundary layer by these models, under its films.
    pub fn solve(&self, models: SideModels) -> Result<Layer<'_>, Failure> {
        let bare = self.chosen(&models)?.solve(models)?;
        if self.films.is_empty() {
            return Ok(bare);
        }
        let (films, nodes, bare_at) = (&self.films, &self.flow.nodes, bare.at);
        let covered = move |i: usize| {
            films
                .iter()
                .fold(bare_at(i), |point, film| film.cover(point, nodes[i].s))
        };
        Ok(Layer {
            at: Box::new(covered),
            ..bare
        })
    }

    /// The conditions at each row of holes, from the nose back.
    pub fn film_rows(&self) -> Vec<FilmRow> {
        self.films.iter().map(|film| film.conditions).collect()
    }

    /// Where a layer from [`Self::solve`] is not to be trusted.
    pub fn warnings(&self, layer: &Layer, points: &[LayerPoint]) -> Result<Vec<String>, Failure> {
        let mut clauses = self.chosen(&layer.models)?.shortcomings(layer, points);
        clauses.extend(cautions::about_the_zone(layer));
        clauses.extend(cautions::about_the_start(layer, points));
        clauses.extend(self.films.iter().filter_map(Film::out_of_range));
        clauses.extend(
            self.films
                .first()
                .and_then(|film| film.trips(&layer.flow, points)),
        );

        let mut warnings = layer.warnings.clone();
        warnings.extend(cautions::about_the_flow(layer, points));
        warnings.extend(cautions::about_the_heat_flow(
            layer,
            points,
            !self.films.is_empty(),
        ));
        warnings.extend(
            clauses
                .iter()
                .map(|clause| format!("{} side: {clause}.", layer.flow.side())),
        );
        Ok(warnings)
    }
}
