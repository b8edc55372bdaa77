//! `bladeheat film`.

use std::path::PathBuf;

use clap::Args;

use super::outputs::{Outputs, json};
use super::{DONE, console};
use crate::Error;
use crate::predict::cooling::film::{FilmTable, Isoenergetic};
use crate::report::film_csv;

/// Deduce film effectiveness from measured h/h0 against θ, or the reverse, and print CSV
#[derive(Args)]
pub struct Film {
    /// A table with theta or density_ratio, and h_over_h0 or effectiveness; x_over_d and hf_over_h0 are optional
    table: PathBuf,
    /// h_f/h0 for rows that lack it: a number, or `fit` for the intercept of each x/d's straight line
    #[arg(long, value_name = "R|fit", default_value = "1", value_parser = isoenergetic)]
    hf_over_h0: Isoenergetic,
    /// T_wall/T_gas, which links θ and the density ratio
    #[arg(long, value_name = "R", value_parser = wall_ratio)]
    wall_ratio: Option<f64>,
    /// Print JSON instead
    #[arg(long)]
    json: bool,
}

impl Film {
    pub fn run(self) -> Result<u8, Error> {
        let table = FilmTable::read(&self.table, self.hf_over_h0, self.wall_ratio)?;
        console::notes(&table.notes);
        console::warnings(&table.warnings);
        Outputs::only_printed().print(&if self.json {
            json(&table)
        } else {
            film_csv(&table)
        })?;
        Ok(DONE)
    }
}

fn positive(text: &str) -> Option<f64> {
    text.parse()
        .ok()
        .filter(|value: &f64| *value > 0.0 && value.is_finite())
}

fn isoenergetic(text: &str) -> Result<Isoenergetic, &'static str> {
    if text == "fit" {
        Ok(Isoenergetic::Fitted)
    } else {
        positive(text)
            .map(Isoenergetic::Given)
            .ok_or("give a number above zero, or `fit`")
    }
}

fn wall_ratio(text: &str) -> Result<f64, &'static str> {
    positive(text)
        .filter(|&ratio| ratio != 1.0)
        .ok_or("give a ratio of absolute temperatures other than 1")
}
