//! The manual's snippets, run as written.

use sturm::{Context, Error, Poly};

use crate::ROOT;
use crate::terminal::commands;

fn page(name: &str) -> String {
    std::fs::read_to_string(format!("{ROOT}/docs/{name}")).unwrap()
}

#[test]
#[cfg(unix)]
fn transcripts_are_true() {
    let (mut count, mut faults) = (0, Vec::new());
    for text in
        ["input.md", "command-line.md", "algebra.md", "complex.md", "systems.md", "methods.md"].map(page)
    {
        for block in text.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap()) {
            for step in block.split("\n$ ").skip(1) {
                let (line, expected) = step.split_once('\n').unwrap_or((step, ""));
                let shown = crate::shell(&format!("exec 2>&1; {line}"), "docs").stdout;
                faults.extend((shown.trim_end() != expected).then(|| format!("$ {line}\n{shown}")));
                count += 1;
            }
        }
    }
    assert!(count > 20 && faults.is_empty(), "these print something else:\n{}", faults.join("\n"));
}

#[test]
fn the_tables_of_forms_are_true() {
    let (ctx, text) = (Context::new(), page("input.md"));
    let quoted = |heading: &str, column: usize| -> Vec<&str> {
        let section = text.split(heading).nth(1).unwrap().split("\n#").next().unwrap();
        let cells = section.lines().filter_map(|row| row.split('|').nth(column));
        let found: Vec<_> = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
        assert!(found.len() > 5);
        found
    };
    for form in quoted("### Pasted text", 2) {
        assert_eq!(Poly::parse(&ctx, form), Poly::from_i64(&ctx, &[-5, -2, 0, 1]), "{form}");
    }
    for (bad, good) in quoted("### What is refused", 1).into_iter().zip(quoted("### What is refused", 3)) {
        assert!(
            matches!(Poly::parse(&ctx, bad), Err(Error::Parse(_))) && Poly::parse(&ctx, good).is_ok(),
            "{bad}"
        );
    }
}

#[test]
fn every_command_and_option_is_in_the_manual() {
    let text = page("command-line.md");
    for name in commands() {
        assert!(text.contains(&format!("sturm {name} ")), "{name}");
        let help = crate::sturm(&[&name, "-h"], "").stdout;
        let options = help.split_whitespace().filter(|word| word.starts_with("--") && *word != "--help");
        for option in options.map(|word| word.trim_end_matches(|c: char| !c.is_alphabetic())) {
            assert!(text.contains(option.split('=').next().unwrap()), "{name} {option}");
        }
    }
}
