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
        (&["root", "x"], "try sturm roots"),
        (&["plot", "x"], "try sturm roots --svg"),
        (&["isolate", "x"], "try sturm roots"),
        (&["complex", "x"], "no command 'complex': see --help"),
        (&["x^2 - 2"], "a command must come first"),
        (&["roots", "--precision", "30", "x"], "no option --precision: try --digits"),
        (&["roots", "--digit=30", "x"], "no option --digit: try --digits"),
        (&["roots", "x", "--verbose"], "no option --verbose: see --help"),
        (&["roots", "-digits", "30", "x"], "no option -digits: try --digits"),
        (&["roots", "—exact", "x"], "try --exact"),
        (&["roots", "-q", "x"], "no option -q"),
        (&["roots", "-x", "+", "1"], "quotes"),
        (&["chain", "--at", "-inf", "x", "+", "1"], "'+' is unexpected"),
        (&["count", "--rational", "x"], "count has no option --rational: it belongs to roots"),
        (&["tarski", "--fast", "x", "x"], "no option --fast"),
        (&["between", "--fast", "1"], "no option --fast"),
        (&["roots", "data.csv"], "--file data.csv"),
        (&["count", "--coeffs", "ascending", "runs/day 2.txt"], "--file runs/day 2.txt"),
        (&["factor", "../no_such_file"], "--file ../no_such_file"),
        (&["roots", "a.pol", "b.pol"], "--file reads one file"),
        (&["roots", "x.y"], "write * for a product"),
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
fn the_stable_values_of_a_parameter_name_their_criterion() {
    assert_eq!(sturm(&["stability", "s + k", "-p", "k"], "").stdout, "Hurwitz stable for k in (0, inf)\n");
    assert_eq!(sturm(&["stability", "s^2 + k", "-p", "k"], "").stdout, "never Hurwitz stable\n");
}

#[test]
fn the_ends_of_a_solution_have_the_digits_asked_for() {
    let run = sturm(&["solve", "x^2 <= 2 and x > 0", "--digits", "25", "--json"], "");
    assert_eq!(run.objects()[0]["pieces"][0]["hi"]["value"], "1.414213562373095048801689");
    let shown = sturm(&["solve", "x^3 > 2x + 5", "--exact"], "").stdout;
    let exact = shown.trim_end().split_once("  ").unwrap().1;
    assert_eq!(sturm(&["solve", "x = x", "--in", exact, "--exact"], "").stdout, shown);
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
