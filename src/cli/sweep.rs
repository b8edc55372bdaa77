//! `bladeheat sweep`.

use std::path::PathBuf;

use bladeheat::Error;
use bladeheat::files::{Folder, Staged, check_not_among};
use bladeheat::jobs::sweep::{self, Axis, Row, Subject};
use bladeheat::report::{sweep_header, sweep_rows, sweep_svg};
use clap::Args;

use super::case_options::CaseOptions;
use super::options::{BatchOptions, MarchOptions, ReadingOption};
use super::{DONE, console};

/// A plot shows at most about this many runs, evenly chosen.
const PLOTTED: u64 = 5000;

/// Run a deck over its constants, or a case over its keys and models: one CSV row a run
///
/// Every combination of the values is run, and the last --vary changes fastest:
///
///   bladeheat sweep DIR --vary TTZERO=1200:1800:7 --vary DIA=0.06,0.08
///
///   bladeheat sweep CASE.toml --vary inlet.turbulence=1:9:5% --vary models.start=seyb,dunham
#[derive(Args)]
pub struct Sweep {
    /// A folder with N.OUT and v1.OUT, or a case file
    #[arg(value_name = "DIR|CASE.toml")]
    subject: PathBuf,
    /// An input and its values: NAME=a,b,c or NAME=FROM:TO:COUNT, with any unit at the end
    #[arg(long, value_name = "NAME=VALUES", required = true)]
    vary: Vec<Axis>,
    /// Write the rows to a file, which appears when the sweep is done, not to standard output
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also draw the results, as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    batch: BatchOptions,
    /// For a case: a whole set of models, in place of the case file's
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    #[command(flatten)]
    march: MarchOptions,
    #[command(flatten)]
    reading: ReadingOption,
}

impl Sweep {
    pub fn run(self) -> Result<u8, Error> {
        let sweep = sweep::Sweep::new(self.subject()?, self.vary.clone())?;
        console::check_exports(&self.csv, &self.plot, |path| sweep.check_not_own(path))?;
        let shard = self.batch.start();
        let (total, cancel) = (shard.size(sweep.runs()), console::catch_interrupts());
        let mut file =
            self.csv.as_deref().filter(|path| !console::is_stdout(path)).map(Staged::new).transpose()?;
        let mut write = |text: String| match &mut file {
            Some(file) => file.write(text.as_bytes()).map(|()| true),
            None => console::stream(&text),
        };
        write(sweep_header(&sweep))?;

        let bar = console::progress(total);
        let (mut plotted, mut failed, mut first_failure) = (Vec::new(), 0u64, None);
        let work = |index| (sweep.run(index), bar.inc(1)).0;
        let done = shard.run(sweep.runs(), cancel, work, |rows: Vec<Row>| {
            let open = bar.suspend(|| write(sweep_rows(&rows)))?;
            for row in rows {
                failed += u64::from(row.failure.is_some());
                first_failure = first_failure.take().or(row.failure.clone());
                // A stride of the golden ratio falls in step with no axis.
                if self.plot.is_some()
                    && (row.run as f64 * 0.618_033_988_749_895).fract() * total as f64 <= PLOTTED as f64
                {
                    plotted.push(row);
                }
            }
            Ok(open)
        });
        bar.finish_and_clear();
        done?;
        file.map_or(Ok(()), Staged::finish)?;
        self.plot.iter().try_for_each(|path| console::export(path, &sweep_svg(&sweep, &plotted)))?;
        Ok(first_failure.map_or(DONE, |error| {
            console::say(format_args!(
                "{failed} of {total} runs failed, and their rows say why. The first:\n{error}"
            ));
            error.exit_status()
        }))
    }

    fn subject(&self) -> Result<Subject, Error> {
        if !self.subject.is_dir() {
            if self.march.is_for_decks_only() {
                return Err(Error::in_file(
                    &self.subject,
                    "--constants, --precision, --libm, --fix and --plain are for decks",
                    "leave them out",
                ));
            }
            let file = CaseOptions { set: self.march.assignments().into(), preset: self.preset.clone() }
                .read(&self.subject)?;
            return Ok(Subject::Case(file));
        }
        if self.preset.is_some() {
            return Err(Error::in_file(
                &self.subject,
                "--preset is for case files, and this is a deck",
                "leave it out",
            ));
        }
        let folder = Folder::new(&self.subject);
        let chosen = console::constants_for(&folder, &self.march.sources()?, &self.march.settings()?)?;
        for path in self.csv.iter().chain(&self.plot) {
            folder.check_not_own(path)?;
            check_not_among(path, &chosen.files)?;
        }
        let read = folder.read(self.reading.get())?;
        console::notes(&read.notes);
        Ok(Subject::Deck(read, chosen.settings))
    }
}
