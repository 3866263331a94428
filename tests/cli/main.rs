//! Tests of the command, run as a user runs it.
#![cfg(feature = "cli")]

mod cases;
mod docs;
mod files;
mod long;
mod plot;
mod terminal;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const STURM: &str = env!("CARGO_BIN_EXE_sturm");

#[derive(Debug)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    /// The JSON object on each line.
    fn objects(&self) -> Vec<Value> {
        self.stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{self:?}")))
            .collect()
    }
}

fn sturm(args: &[&str], stdin: impl AsRef<[u8]>) -> Run {
    run(Command::new(STURM).args(args), stdin.as_ref())
}

fn run(command: &mut Command, stdin: &[u8]) -> Run {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command that refuses its arguments never reads.
        scope.spawn(move || pipe.write_all(stdin));
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().expect("no signal ends the command"), stdout, stderr }
}

/// Runs a line of shell, with the command on the path, in a scratch folder of this name.
#[cfg(unix)]
fn shell(line: &str, folder: &str) -> Run {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    std::fs::create_dir_all(&folder).unwrap();
    let bin = std::path::Path::new(STURM).parent().unwrap().display();
    let path = format!("{bin}:{}", std::env::var("PATH").unwrap());
    run(Command::new("sh").args(["-c", line]).env("PATH", path).current_dir(folder), b"")
}
