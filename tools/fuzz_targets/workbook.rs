//! Reads a sample workbook in which any bytes replace one part. That must give a result or an
//! error, and never panic.
//!
//! A workbook is a zip archive of XML parts. Fuzzing the archive itself would only break its
//! checksums. So the first line of the input names a part, and the rest is that part's new content.
#![no_main]

use std::fs::File;
use std::io::Write;
use std::path::Path;

use bladeheat::predict::cascade::Profile;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/inputs/workbooks");

/// Opens the sample workbook, .xlsx or .ods, that could have a part of this name.
fn sample_for(part_name: &str) -> ZipArchive<File> {
    let extension = if part_name.starts_with("xl/") {
        "xlsx"
    } else {
        "ods"
    };
    let file = File::open(format!("{SAMPLES}/two-runs.{extension}")).unwrap();
    ZipArchive::new(file).unwrap()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(line_end) = bytes.iter().position(|&byte| byte == b'\n') else {
        return;
    };
    let part_name = String::from_utf8_lossy(&bytes[..line_end]);
    let content = &bytes[line_end + 1..];

    let mut sample = sample_for(&part_name);
    let Some(replaced_index) = sample.index_for_name(&part_name) else {
        return;
    };

    let path = Path::new("workbook.zip");
    let mut workbook = ZipWriter::new(File::create(path).unwrap());
    for index in 0..sample.len() {
        if index != replaced_index {
            let part = sample.by_index_raw(index).unwrap();
            workbook.raw_copy_file(part).unwrap();
        }
    }
    let uncompressed = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    workbook.start_file(part_name, uncompressed).unwrap();
    workbook.write_all(content).unwrap();
    workbook.finish().unwrap();

    let _ = Profile::read(path);
});
