//! Builds each program in `tests/c` and `examples` against both libraries, and runs it.
//!
//! `STURM_C_RUNNER`, such as `valgrind --error-exitcode=1`, is put in front of the dynamically linked runs.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const WARNINGS: [&str; 4] = ["-Wall", "-Wextra", "-pedantic", "-Werror"];

/// Cargo leaves the libraries beside the test programs.
fn library_dir() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// Cargo's archive has its own copies of functions of libm and libgcc. With those libraries in front of it, the
/// host's calls are bound before the linker sees the copies.
fn static_link_line() -> Vec<String> {
    let archive = library_dir().join("libsturm.a").display().to_string();
    let guards: &[&str] = if cfg!(target_os = "linux") { &["-lm", "-lgcc"] } else { &["-lm"] };
    [guards, &[&archive, "-lm", "-lpthread", "-ldl"]].concat().into_iter().map(String::from).collect()
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    stdout.into_owned()
}

fn compiler(cpp: bool) -> Command {
    let (variable, default, standard) =
        if cpp { ("CXX", "c++", "-std=c++17") } else { ("CC", "cc", "-std=c99") };
    let mut command = Command::new(std::env::var(variable).unwrap_or(default.to_owned()));
    command.arg(standard).args(WARNINGS).arg("-I").arg(Path::new(ROOT).join("include"));
    command
}

fn programs() -> Vec<PathBuf> {
    let files =
        ["tests/c", "examples"].into_iter().flat_map(|dir| Path::new(ROOT).join(dir).read_dir().unwrap());
    let is_source = |path: &PathBuf| path.extension().is_some_and(|end| end == "c" || end == "cpp");
    files.map(|file| file.unwrap().path()).filter(is_source).collect()
}

fn build_and_run(label: &str, link: &[String], runner: &str) {
    assert!(!programs().is_empty());
    for source in programs() {
        let name = source.file_name().unwrap().to_string_lossy();
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{label}"));
        run(compiler(name.ends_with(".cpp")).arg(&source).arg("-o").arg(&program).args(link));
        let mut words = runner.split_whitespace().map(PathBuf::from).chain([program]);
        run(Command::new(words.next().unwrap()).args(words));
    }
}

#[test]
fn linked_statically() {
    build_and_run("static", &static_link_line(), "");
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn the_link_line_of_the_readme_leaves_the_host_its_own_arithmetic() {
    let readme = std::fs::read_to_string(Path::new(ROOT).join("README.md")).unwrap();
    let line = readme.split_once("cc -Iinclude count.c ").unwrap().1.split_once(" -o ").unwrap().0;
    let folder = library_dir().display().to_string();
    let link: Vec<_> = line.split(' ').map(|word| word.replace("target/release", &folder)).collect();
    let printed = |label: &str, flags: &[String]| {
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(label);
        run(compiler(false)
            .arg(Path::new(ROOT).join("tests/linking/host.c"))
            .args(flags)
            .arg("-o")
            .arg(&program));
        run(&mut Command::new(program))
    };
    assert_eq!(printed("host", &link), printed("host-alone", &["-DALONE".into(), "-lm".into()]));
    assert_eq!(link, static_link_line());
}

#[test]
fn linked_dynamically() {
    let dir = library_dir().display().to_string();
    let link = [&format!("-L{dir}"), &format!("-Wl,-rpath,{dir}"), "-lsturm", "-lm", "-lpthread", "-ldl"]
        .map(String::from);
    build_and_run("dynamic", &link, &std::env::var("STURM_C_RUNNER").unwrap_or_default());
}

#[test]
fn header_compiles_as_c99_and_cpp() {
    for (cpp, language) in [(false, "c"), (true, "c++")] {
        run(compiler(cpp)
            .args(["-fsyntax-only", "-x", language])
            .arg(Path::new(ROOT).join("include/sturm.h")));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn exports_are_exactly_those_of_the_header() {
    let header = std::fs::read_to_string(Path::new(ROOT).join("include/sturm.h")).unwrap();
    let symbols =
        run(Command::new("nm").args(["-D", "--defined-only"]).arg(library_dir().join("libsturm.so")));
    assert!(symbols.contains("sturm_isolate_roots"));
    for name in symbols.lines().filter_map(|line| line.split(' ').next_back()) {
        assert!(name.starts_with("sturm_") && header.contains(&format!("{name}(")), "{name} is exported");
    }
}
