//! `bladeheat film`, which completes a table of film-cooling measurements.
//!
//! The *isoenergetic* ratio h_f/h0 is the change in h that a film makes when its coolant is as hot
//! as the gas.

use std::path::PathBuf;

use clap::Args;

use super::console;
use super::outputs::{EXIT_SUCCESS, Outputs, json};
use crate::Error;
use crate::predict::cooling::film::{FilmTable, Isoenergetic};
use crate::report::film_csv;

/// Convert between measured h/h0 and film effectiveness
///
/// The two are related by h/h0 = (h_f/h0)·(1 − η·θ). Here h0 is h without a film, h_f is h with
/// coolant as hot as the gas, η is the effectiveness, and θ is (T_coolant − T_gas)/(T_wall −
/// T_gas). The completed table is printed as CSV.
#[derive(Args)]
pub struct Film {
    /// A table with the columns theta or density_ratio, and h_over_h0 or effectiveness. It may also
    /// have x_over_d and hf_over_h0
    table: PathBuf,
    /// h_f/h0 for the rows that lack it. Give a number, or `fit` to take the intercept of a
    /// straight line through the points at each x/d
    #[arg(long, value_name = "R|fit", default_value = "1", value_parser = parse_hf_over_h0)]
    hf_over_h0: Isoenergetic,
    /// T_wall/T_gas, which is needed to convert between θ and the density ratio
    #[arg(long, value_name = "R", value_parser = parse_wall_ratio)]
    wall_ratio: Option<f64>,
    /// Print JSON instead of CSV
    #[arg(long)]
    json: bool,
}

impl Film {
    pub fn run(self) -> Result<u8, Error> {
        let table = FilmTable::read(&self.table, self.hf_over_h0, self.wall_ratio)?;
        console::notes(&table.notes);
        console::warnings(&table.warnings);

        let text = if self.json {
            json(&table)
        } else {
            film_csv(&table)
        };
        Outputs::only_printed().print(&text)?;
        Ok(EXIT_SUCCESS)
    }
}

fn parse_hf_over_h0(text: &str) -> Result<Isoenergetic, &'static str> {
    if text == "fit" {
        return Ok(Isoenergetic::Fitted);
    }
    match parse_positive(text) {
        Some(ratio) => Ok(Isoenergetic::Given(ratio)),
        None => Err("give a number above zero, or `fit`"),
    }
}

/// Parses T_wall/T_gas. It must not be 1, because θ has T_wall − T_gas in its denominator.
fn parse_wall_ratio(text: &str) -> Result<f64, &'static str> {
    match parse_positive(text) {
        Some(ratio) if ratio != 1.0 => Ok(ratio),
        _ => Err("give a ratio of absolute temperatures other than 1"),
    }
}

fn parse_positive(text: &str) -> Option<f64> {
    match text.parse::<f64>() {
        Ok(number) if number > 0.0 && number.is_finite() => Some(number),
        _ => None,
    }
}
