//! The checks of the fuzz targets, on their seeds and on every input with which they have found a fault.

mod isolation;
mod text;

fn replay(target: &str, check: fn(&[u8])) {
    let folder = format!("{}/tests/fuzzed/inputs/{target}", env!("CARGO_MANIFEST_DIR"));
    let paths: Vec<_> = std::fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        println!("{}", path.display());
        check(&std::fs::read(path).unwrap());
    }
}

#[test]
fn readers() {
    replay("text", text::check);
}

#[test]
fn fast_against_exact() {
    replay("isolation", isolation::check);
}
