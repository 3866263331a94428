//! The checks of the fuzz targets, on their seeds and on every input with which they have found a fault.

mod complex;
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

#[test]
fn planted_complex_roots() {
    replay("complex", complex::check);
    let effort: usize = std::env::var("STURM_TEST_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..30 * effort {
        complex::check(&(0..rng.usize(8..50)).map(|_| rng.u8(..)).collect::<Vec<_>>());
    }
}
