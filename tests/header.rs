//! The committed header is what cbindgen makes of the source.

use std::path::Path;

#[test]
fn header_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let bindings =
        cbindgen::Builder::new().with_config(config).with_src(root.join("src/capi/mod.rs")).generate();
    let mut fresh = Vec::new();
    bindings.unwrap().write(&mut fresh);

    let header = root.join("include/sturm.h");
    if std::env::var_os("STURM_BLESS").is_some() {
        std::fs::write(&header, &fresh).unwrap();
    }
    let is_current = std::fs::read(header).unwrap() == fresh;
    assert!(is_current, "include/sturm.h is stale: run STURM_BLESS=1 cargo test --test header");
}
