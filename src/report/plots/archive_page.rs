//! The audit of an archive as one self-contained HTML page.

use super::markup::{bullets, definitions, page, paragraph, section, table_html};
use crate::fidelity::audit::CAVEAT;
use crate::jobs::audit::ArchiveAudit;
use crate::report::audit::archive::{ABOUT, details, left_out};

pub(crate) fn archive_html(audit: &ArchiveAudit) -> String {
    let table = audit
        .audited()
        .next()
        .map(|_| paragraph("", ABOUT) + &table_html(&audit.table()));
    let body = [
        paragraph("verdict", &audit.headline()),
        paragraph("caveat", CAVEAT),
        section(
            "Not audited",
            &bullets(audit.runs.iter().filter_map(left_out)),
        ),
        section(
            "How far each run may be off, worst first",
            &table.unwrap_or_default(),
        ),
        section(
            "Each run",
            &definitions(audit.audited().map(|run| (&run.name, details(run)))),
        ),
        section("Notes", &bullets(&audit.notes)),
    ];
    page("bladeheat audit of an archive", &body)
}
