//! The boundary-layer solvers, and the choice among them.
//!
//! There are three: `integral`, `finite_difference` and `porous`. Each implements the [`Solver`]
//! trait of `interface`. [`Solvers`] picks the one that suits a set of models, lays any films of
//! coolant over its result, and gathers the warnings, most of which come from `validity`.
//! `stagnation` then makes the two sides agree at the point that they share.
//!
//! To add a solver, implement [`Solver`] in a new file, and add it to the list in [`Solvers::new`].

mod finite_difference;
mod integral;
mod interface;
mod porous;
mod stagnation;
mod validity;

pub(super) use finite_difference::traverses_at;
pub use interface::Stop;
pub(super) use interface::{Layer, LayerPoint};
pub(super) use stagnation::join_at_stagnation;

use self::finite_difference::FiniteDifference;
use self::integral::Integral;
use self::interface::Solver;
use self::porous::Porous;
use super::SideModels;
use super::cooling::rows::{Film, FilmRow, Holes};
use super::edge::Flow;
use crate::diagnostic::Diagnostics;
use crate::diagnostic::failure::Failure;

/// Every solver, ready for one side, and the films that cover that side.
pub(super) struct Solvers<'flow> {
    flow: &'flow Flow,
    /// The solvers in order of preference: the first that applies is used.
    solvers: Vec<Box<dyn Solver<'flow> + 'flow>>,
    /// The films, from the stagnation point back.
    films: Vec<Film>,
}

impl<'flow> Solvers<'flow> {
    /// Prepares to solve one side. `holes` may include rows that blow into the other side.
    pub fn new(flow: &'flow Flow, holes: &[Holes]) -> Self {
        Self {
            flow,
            solvers: vec![
                Box::new(FiniteDifference::new(flow)),
                Box::new(Porous::new(flow)),
                Box::new(Integral::new(flow)),
            ],
            films: Film::all_on(flow, holes),
        }
    }

    /// Solves the boundary layer with these models, and lays the side's films over it.
    pub fn solve(&self, models: SideModels) -> Result<Layer<'_>, Failure> {
        let bare = self.solver_for(&models)?.solve(models)?;
        if self.films.is_empty() {
            return Ok(bare);
        }

        let bare_at = bare.at;
        let covered_at = move |i: usize| {
            let mut point = bare_at(i);
            for film in &self.films {
                point = film.cover(point, self.flow.nodes[i].s);
            }
            point
        };
        Ok(Layer {
            at: Box::new(covered_at),
            ..bare
        })
    }

    /// The conditions at each row of holes, from the stagnation point back.
    pub fn film_rows(&self) -> Vec<FilmRow> {
        self.films.iter().map(|film| film.conditions).collect()
    }

    /// Says where a layer from [`Self::solve`] is not to be trusted. `points` are that layer's
    /// [`Layer::points`].
    pub fn warnings(&self, layer: &Layer, points: &[LayerPoint]) -> Result<Diagnostics, Failure> {
        let mut diagnostics = layer.diagnostics.clone();
        let has_film = !self.films.is_empty();

        validity::check_flow(layer, points, &mut diagnostics);
        validity::check_heat_flow(layer, points, has_film, &mut diagnostics);
        self.solver_for(&layer.models)?
            .check_assumptions(layer, points, &mut diagnostics);
        validity::check_transition_length(layer, &mut diagnostics);
        validity::check_onset(layer, points, &mut diagnostics);

        for film in &self.films {
            film.check_range(&layer.flow, &mut diagnostics);
        }
        // If any row trips a laminar layer, it is the first.
        if let Some(first_film) = self.films.first() {
            first_film.check_tripping(&layer.flow, points, &mut diagnostics);
        }
        Ok(diagnostics)
    }

    fn solver_for(&self, models: &SideModels) -> Result<&dyn Solver<'flow>, Failure> {
        match self.solvers.iter().find(|solver| solver.applies(models)) {
            Some(solver) => Ok(solver.as_ref()),
            None => Err(Failure::NoSolver),
        }
    }
}
