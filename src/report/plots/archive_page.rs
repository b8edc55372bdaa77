//! The audit of an archive as one self-contained HTML page.

use super::markup::{bullets, definitions, page, paragraph, section, table_html};
use crate::fidelity::audit::CAVEAT;
use crate::jobs::audit::ArchiveAudit;
use crate::report::audit::archive;

/// The page for the audit of an archive. A section with nothing in it is left out.
pub(crate) fn archive_html(audit: &ArchiveAudit) -> String {
    let audited_runs = archive::audited_runs(audit);
    let table = if audited_runs.is_empty() {
        String::new()
    } else {
        paragraph("", archive::TABLE_CAPTION) + &table_html(&archive::table(audit))
    };
    let run_details = audited_runs
        .iter()
        .map(|run| (&run.name, archive::run_details(run)));

    let body = [
        paragraph("verdict", &archive::headline(audit)),
        paragraph("caveat", CAVEAT),
        section("Not audited", &bullets(archive::reasons_not_audited(audit))),
        section("How far each run may be off, worst first", &table),
        section("Each run", &definitions(run_details)),
        section("Notes", &bullets(&audit.notes)),
    ];
    page("bladeheat audit of an archive", &body)
}
