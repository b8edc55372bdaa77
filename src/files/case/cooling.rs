//! Reads the sections of a case file that describe cooling: `[transpiration]` for a porous wall,
//! and a `[[film]]` for each row of holes.

use super::context::ReadContext;
use super::tables::{MASS_FLUX, TableReader};
use super::{CaseFile, models};
use crate::Error;
use crate::diagnostic::case::CaseMessage;
use crate::files::units::Position;
use crate::predict::{CaseBuilder, Holes, Models, Scheme, Side};

/// Gives the builder a porous wall, if the case has any key under `[transpiration]`.
pub(super) fn add_transpiration(
    file: &CaseFile,
    builder: CaseBuilder,
    tables: &mut TableReader,
    models: &Models,
) -> Result<CaseBuilder, Error> {
    let temperature_key = "transpiration.coolant_temperature";
    let mass_flux_key = "transpiration.mass_flux";
    if !file.has(temperature_key) && !file.has(mass_flux_key) {
        return Ok(builder);
    }
    // The integral method for a porous wall uses no chosen model but the onset of transition.
    if models::chooses_more_than_onset(file) && models.suction.scheme == Scheme::Integral {
        tables
            .context
            .diagnostics
            .note(CaseMessage::PorousWallIgnoresModels);
    }

    let mass_flux = tables.value_or_table(mass_flux_key, &MASS_FLUX)?;
    let temperature = file.required_quantity(temperature_key)?;
    Ok(match mass_flux {
        Some(mass_flux) => builder.transpiration_with_flow(temperature, mass_flux),
        None => builder.transpiration(temperature),
    })
}

/// Reads every row of film-cooling holes. `arcs` are the sides' lengths, indexed by [`Side`].
pub(super) fn read_film_rows(
    file: &CaseFile,
    arcs: [f64; 2],
    context: &mut ReadContext,
) -> Result<Vec<Holes>, Error> {
    let mut rows = Vec::new();
    for number in 1..=file.section_count("film") {
        rows.push(read_film_row(file, number, arcs, context)?);
    }
    Ok(rows)
}

fn read_film_row(
    file: &CaseFile,
    number: usize,
    arcs: [f64; 2],
    context: &mut ReadContext,
) -> Result<Holes, Error> {
    let key = |name: &str| format!("film.{number}.{name}");
    let missing = |name: &str| file.missing_error(&key(name));
    let required = |name: &str| file.required_quantity(&key(name));

    let side: Side = file.parsed(&key("side"))?.ok_or_else(|| missing("side"))?;
    let position: Position = file
        .parsed(&key("position"))?
        .ok_or_else(|| missing("position"))?;
    context.uses_fractions |= position.is_fraction();

    let mut holes = Holes::new(
        side,
        position.metres(arcs[side as usize]),
        required("diameter")?,
        required("spacing")?,
        required("angle")?,
        required("blowing_ratio")?,
        required("coolant_temperature")?,
    );
    if let Some(correlation) = file.parsed(&key("equation"))? {
        holes.correlation = correlation;
    }
    if let Some(hf_over_h0) = file.quantity(&key("hf_over_h0"))? {
        holes.hf_over_h0 = hf_over_h0;
    }
    Ok(holes)
}
