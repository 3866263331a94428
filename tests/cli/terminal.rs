//! What a person at a terminal meets.

use std::process::Command;

use crate::{STURM, run, sturm};

pub fn commands() -> Vec<String> {
    let help = sturm(&["--help"], "").stdout;
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    listed
        .map(|line| line.split_whitespace().next().unwrap().to_owned())
        .filter(|name| name != "help")
        .collect()
}

#[test]
#[cfg(unix)]
fn every_example_in_the_help_runs() {
    for name in commands().iter().map(String::as_str).chain(["help"]) {
        let help = if name == "help" { sturm(&["--help"], "") } else { sturm(&[name, "--help"], "") }.stdout;
        let examples: Vec<_> = help.lines().filter(|line| line.starts_with("  sturm ")).collect();
        assert!(!examples.is_empty(), "{name} has no example");
        for example in examples {
            let run = crate::shell(example, "help");
            assert!(run.status == 0 && run.stderr.is_empty(), "{example}: {run:?}");
        }
    }
}

#[test]
fn completions_know_every_command() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = sturm(&["completions", shell], "").stdout;
        assert!(
            commands().iter().all(|name| script.contains(name)) && script.contains("with-multiplicity"),
            "{shell}"
        );
    }
}

#[test]
fn mistakes_in_the_arguments_are_named() {
    for (args, cause) in [
        (&["roots", "--digts"][..], "--digts"),
        (&["roots", "x", "--digits", "0"], "--digits"),
        (&["roots", "x^2", "-", "2"], "quotes"),
        (&["roots"], "--file"),
        (&["roots", "x", "--file", "-"], "not both"),
        (&["roots", "Cargo.toml"], "--file Cargo.toml"),
        (&["roots", "x", "--in", "0,1"], "--in, column 1"),
        (&["roots", "x", "--timeout", "-1"], "seconds"),
        (&["roots", "x", "--max-memory", "lots"], "512M"),
        (&["chain", "x", "--at", "y"], "--at"),
        (&["rots", "x"], "rots"),
    ] {
        let run = sturm(args, "");
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(cause), "{args:?}: {run:?}");
        let run = sturm(&[args, &["--json"]].concat(), "");
        assert!(
            run.status == 2 && run.objects()[0]["error"]["message"].as_str().unwrap().contains(cause),
            "{run:?}"
        );
    }
}

#[test]
fn each_limit_names_its_option() {
    for (option, low, high, poly) in [
        ("--max-degree", "9", "10", "x^10 - 1"),
        ("--max-bits", "100", "1000", "x - 10^40"),
        ("--max-nesting", "1", "2", "((x))"),
        ("--max-memory", "1M", "1G", "x^100000"),
    ] {
        let run = sturm(&["count", poly, option, low], "");
        assert!(run.status == 3 && run.stderr.contains(option), "{run:?}");
        assert_eq!(sturm(&["count", poly, option, high, "--threads", "2"], "").status, 0);
    }
}

/// Work that outlasts its time limit on any machine.
const LONG_WORK: [&str; 4] = ["count", "x-3^160000000/7^90000000", "--timeout", "1"];

#[test]
fn no_bar_is_drawn_into_a_pipe() {
    assert_eq!(sturm(&LONG_WORK, "").stderr, "sturm: the time limit ran out (see --timeout)\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_bar_is_drawn_on_a_terminal_and_then_erased() {
    let line = format!("'{STURM}' {}", LONG_WORK.join(" "));
    let screen =
        run(Command::new("script").args(["-qec", &line, "/dev/null"]).env("TERM", "xterm"), b"").stdout;
    let (before, after) = screen.rsplit_once("\u{1b}[2K").unwrap_or_else(|| panic!("{screen:?}"));
    assert!(
        (before.contains("working") || before.contains('%'))
            && after.trim_start().starts_with("sturm: the time limit"),
        "{screen:?}"
    );
}
