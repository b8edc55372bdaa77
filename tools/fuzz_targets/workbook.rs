//! A sample workbook in which any bytes stand for one part: a result or an error.
//! The first line names the part. Changes to the packed file itself would only fail its checksums.
#![no_main]

use std::fs::File;
use std::io::Write;
use std::path::Path;

use bladeheat::predict::cascade::Profile;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const SAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/inputs/workbooks");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(end) = bytes.iter().position(|&byte| byte == b'\n') else {
        return;
    };
    let (part, content) = (String::from_utf8_lossy(&bytes[..end]), &bytes[end + 1..]);
    let kind = if part.starts_with("xl/") {
        "xlsx"
    } else {
        "ods"
    };
    let mut sample =
        ZipArchive::new(File::open(format!("{SAMPLES}/two-runs.{kind}")).unwrap()).unwrap();
    let Some(replaced) = sample.index_for_name(&part) else {
        return;
    };

    let path = Path::new("workbook.zip");
    let mut book = ZipWriter::new(File::create(path).unwrap());
    for index in (0..sample.len()).filter(|&index| index != replaced) {
        book.raw_copy_file(sample.by_index_raw(index).unwrap())
            .unwrap();
    }
    book.start_file(
        part,
        SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
    )
    .unwrap();
    book.write_all(content).unwrap();
    book.finish().unwrap();
    let _ = Profile::read(path);
});
