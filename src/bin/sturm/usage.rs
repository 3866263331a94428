//! Says what is wrong with the arguments, and what was probably meant.

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, Command};

use crate::input::looks_like_a_path;
use crate::show::abridged;

/// Words that people try as a command, and what does that here.
const COMMAND_SYNONYMS: [(&[&str], &str); 5] = [
    (&["plot", "graph", "draw", "svg"], "roots --svg"),
    (&["isolate", "zeros", "zeroes", "find", "realroots", "nroots"], "roots"),
    (&["hurwitz", "routh", "schur", "jury", "stable"], "stability"),
    (&["sequence", "sturm"], "chain"),
    (&["squarefree", "sqf"], "factor --squarefree"),
];

/// The same for options.
const OPTION_SYNONYMS: [(&[&str], &str); 4] = [
    (&["precision", "prec", "decimals", "places"], "digits"),
    (&["interval", "range", "between", "from", "to"], "in"),
    (&["plot", "graph"], "svg"),
    (&["input", "csv"], "file"),
];

/// The dashes that start an option, or that a word processor leaves in their place.
const DASHES: [char; 3] = ['-', '–', '—'];

/// Why the parser refused `words`, on one line.
pub fn mistake(mut program: Command, words: &[String], error: &clap::Error) -> String {
    program.build();
    let blamed = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    if error.kind() == ErrorKind::InvalidSubcommand {
        return unknown_command(&program, &blamed(ContextKind::InvalidSubcommand));
    }
    if let Some(message) = unknown_option(program.clone(), words) {
        return message;
    }
    let stray = blamed(ContextKind::InvalidArg);
    if error.kind() == ErrorKind::UnknownArgument && !stray.starts_with("--") {
        let short = command_in(&program, words).and_then(|command| unknown_short_option(command, words));
        return match (short, abridged(&stray)) {
            (Some(word), _) => format!(
                "there is no option {word}: see --help, or put it in quotes with the rest of its expression"
            ),
            (None, stray) if looks_like_a_path(&stray) => {
                format!("'{stray}' is unexpected: --file reads one file")
            }
            (None, stray) => {
                format!("'{stray}' is unexpected: put a polynomial or an interval in quotes, or see --help")
            }
        };
    }
    let text = error.to_string().replace("number would be zero for non-zero type", "it must be at least 1");
    let paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let useful = paragraphs.filter(|part| {
        !part.starts_with("Usage:") && !part.starts_with("For more") && !part.contains("as a value")
    });
    useful.map(|part| part.split_whitespace().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>().join("; ")
}

fn unknown_command(program: &Command, word: &str) -> String {
    let names = program.get_subcommands().map(Command::get_name);
    match synonym(&COMMAND_SYNONYMS, word).or_else(|| nearest(word, names)) {
        Some(meant) => format!("there is no command '{}': try sturm {meant}", abridged(word)),
        None if word.len() > 1 && word.chars().all(char::is_alphabetic) => {
            format!("there is no command '{}': see --help", abridged(word))
        }
        None => "a command must come first, as in sturm roots 'x^2 - 2': see --help".to_owned(),
    }
}

/// Names the first word that is written as a long option and is none of the command's.
pub fn unknown_option(mut program: Command, words: &[String]) -> Option<String> {
    program.build();
    let command = command_in(&program, words)?;
    let longs = || command.get_arguments().filter_map(Arg::get_long);
    options_part(words).iter().find_map(|word| {
        let written = word.split('=').next()?;
        let name = written.trim_start_matches(DASHES);
        let is_name = name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
        let is_known = longs().any(|long| long == name);
        match &written[..written.len() - name.len()] {
            "--" if is_known => return None,
            // `-x` is an expression, but `-json` is not meant as one.
            "-" if !is_known => return None,
            dashes if dashes.is_empty() || !is_name => return None,
            _ => {}
        }
        let has_it = |other: &&Command| other.get_arguments().any(|arg| arg.get_long() == Some(name));
        let owners = Vec::from_iter(program.get_subcommands().filter(has_it).map(Command::get_name));
        let meant = synonym(&OPTION_SYNONYMS, name).filter(|meant| longs().any(|long| long == *meant));
        let advice = match meant.or_else(|| nearest(name, longs())) {
            _ if !is_known && !owners.is_empty() => format!("it belongs to {}", owners.join(", ")),
            Some(meant) => format!("try --{meant}"),
            None => "see --help".to_owned(),
        };
        Some(format!("{} has no option {}: {advice}", command.get_name(), abridged(written)))
    })
}

/// The first word such as `-q` that is neither an option of the command nor the value of one.
fn unknown_short_option(command: &Command, words: &[String]) -> Option<String> {
    let takes_value = |word: &str| {
        let long = word.strip_prefix("--");
        long.is_some()
            && command.get_arguments().any(|arg| arg.get_long() == long && arg.get_action().takes_values())
    };
    options_part(words).windows(2).find_map(|pair| {
        let letters = pair[1].strip_prefix('-').filter(|rest| rest.chars().all(char::is_alphabetic))?;
        let first = letters.chars().next()?;
        let is_known = command.get_arguments().any(|arg| arg.get_short() == Some(first));
        (!is_known && !takes_value(&pair[0])).then(|| abridged(&pair[1]))
    })
}

fn command_in<'a>(program: &'a Command, words: &[String]) -> Option<&'a Command> {
    words.iter().find_map(|word| program.find_subcommand(word))
}

/// The words before `--`, after which nothing is an option.
fn options_part(words: &[String]) -> &[String] {
    words.split(|word| word == "--").next().unwrap_or(words)
}

fn synonym(table: &[(&[&str], &'static str)], word: &str) -> Option<&'static str> {
    table.iter().find(|(words, _)| words.contains(&word)).map(|(_, meant)| *meant)
}

/// The name that `word` misspells, shortens or extends.
fn nearest<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let distance = |name: &&str| strsim::damerau_levenshtein(&word, name);
    let shares_start =
        |name: &str| word.len().min(name.len()) >= 3 && (word.starts_with(name) || name.starts_with(&word));
    names.filter(|name| distance(name) <= name.len() / 3 || shares_start(name)).min_by_key(distance)
}
