//! The version macros follow Cargo.toml, the header follows the source, and the ABI only grows.
//!
//! `STURM_BLESS=1 cargo test --test header` brings all three up to date. It never drops a line of the ABI record.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

fn path(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(file)
}

fn read(file: &str) -> String {
    std::fs::read_to_string(path(file)).unwrap_or_else(|error| panic!("{file}: {error}"))
}

fn expect_current(file: &str, fresh: &str) {
    if read(file) != fresh {
        let may_update = std::env::var_os("STURM_BLESS").is_some();
        assert!(may_update, "{file} is stale: run STURM_BLESS=1 cargo test --test header");
        std::fs::write(path(file), fresh).unwrap();
    }
}

fn with_current_version(source: &str) -> String {
    let [major, minor, patch] =
        [env!("CARGO_PKG_VERSION_MAJOR"), env!("CARGO_PKG_VERSION_MINOR"), env!("CARGO_PKG_VERSION_PATCH")]
            .map(|part| part.parse::<u32>().unwrap());
    let whole = major * 1_000_000 + minor * 1000 + patch;
    let parts = [("MAJOR", major), ("MINOR", minor), ("PATCH", patch), ("NUMBER", whole)];
    parts.iter().fold(source.to_owned(), |source, (part, number)| {
        let start = format!("pub const STURM_VERSION_{part}: u32 = ");
        let (before, rest) = source.split_once(&start).unwrap();
        format!("{before}{start}{number};{}", rest.split_once(';').unwrap().1)
    })
}

fn generate_header() -> String {
    let config = cbindgen::Config::from_file(path("cbindgen.toml")).unwrap();
    let mut header = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(path("src/lib.rs"))
        .generate()
        .unwrap()
        .write(&mut header);
    String::from_utf8(header).unwrap()
}

/// Each constant, type and function on one line. Parameters keep their names, which alone tell `lo` from `hi`.
fn declarations(header: &str) -> BTreeSet<String> {
    let is_frame =
        |line: &&str| ["/*", " *", "extern \"C\"", "}  //"].iter().any(|start| line.starts_with(start));
    let is_field_comment = |line: &&str| line.starts_with("  /*") || line.starts_with("   *");
    let mut found = BTreeSet::new();
    let mut words = Vec::new();
    for line in header.lines().filter(|line| !is_frame(line) && !is_field_comment(line)) {
        if line.starts_with("#define STURM_VERSION_") {
            found.insert(line.split(' ').take(2).collect::<Vec<_>>().join(" "));
        } else if line.starts_with("#define") && line != "#define STURM_H" {
            found.insert(line.to_owned());
        } else if !line.starts_with('#') {
            words.extend(line.split_whitespace());
            if line.ends_with(';') && words.contains(&"{") == words.contains(&"}") {
                found.insert(std::mem::take(&mut words).join(" "));
            }
        }
    }
    assert!(words.is_empty(), "the header ends inside a declaration");
    found
}

fn broken_promises<'a>(record: &'a str, header: &str) -> Vec<&'a str> {
    let current = declarations(header);
    record.lines().filter(|line| !current.contains(*line)).collect()
}

// One test, since each step reads what the last one wrote.
#[test]
fn version_header_and_abi_record_are_current() {
    expect_current("src/capi/version.rs", &with_current_version(&read("src/capi/version.rs")));
    let header = generate_header();
    expect_current("include/sturm.h", &header);

    let record = read("tests/abi.txt");
    let broken = broken_promises(&record, &header);
    assert!(broken.is_empty(), "removed from the ABI, or changed:\n{}", broken.join("\n"));
    let lines = declarations(&header);
    for line in &lines {
        assert!(line.to_lowercase().contains(" sturm_") || line.contains("*sturm_"), "no prefix: {line}");
    }
    expect_current("tests/abi.txt", &lines.into_iter().map(|line| line + "\n").collect::<String>());
}

#[test]
fn every_kind_of_change_breaks_the_record() {
    let header = generate_header();
    let record = Vec::from_iter(declarations(&header)).join("\n");
    for (from, to) in [
        ("void sturm_string_free(char *text);", ""),
        ("size_t sturm_roots_len(", "uint32_t sturm_roots_len("),
        ("double seconds", "float seconds"),
        ("#define STURM_OPEN_HI 2", "#define STURM_OPEN_HI 8"),
        ("typedef int32_t sturm_status", "typedef int64_t sturm_status"),
        ("int32_t sign;", "int32_t sign;\n  int32_t spare;"),
    ] {
        assert_eq!(broken_promises(&record, &header.replace(from, to)).len(), 1, "{from}");
    }
    assert!(broken_promises(&record, &format!("{header}void sturm_more(void);\n")).is_empty());
}
