//! The command line: a thin front end to the library.

mod answer;
mod bounds;
mod cf;
mod chain;
mod classify;
mod count;
mod eval;
mod factor;
mod gergonne;
mod index;
mod input;
mod json;
mod roots;
mod session;
mod show;
mod signs;
mod stability;
mod sylvester;
mod variations;
mod watch;

use std::process::ExitCode;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use crate::session::{Failure, Session, Settings};

const EXAMPLES: &str = "\
Examples:
  sturm roots 'x^3 - 2x - 5' --digits 30
  sturm count 'x^5 - 3x + 1' --in '(0,inf)'
  sturm roots --coeffs descending '1 0 -2 -5' --json
  sturm chain 'x^3 - 7x + 7' --at 1 --at 2

Exit status: 0 for an answer, 2 for bad input or no such answer, 3 for a limit or a time-out.";

/// Exact answers about the real roots of polynomials.
#[derive(Parser)]
#[command(name = "sturm", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Subcommand)]
enum Command {
    Roots(roots::Roots),
    Count(count::Count),
    Eval(eval::Eval),
    Between(eval::Between),
    Solve(signs::Solve),
    Nonnegative(signs::Nonnegative),
    Tarski(signs::Tarski),
    Classify(classify::Classify),
    Stability(stability::Stability),
    Rectangle(stability::Rectangle),
    Chain(chain::Chain),
    Index(index::Index),
    Sylvester(sylvester::Sylvester),
    Conditions(sylvester::Conditions),
    Cf(cf::Cf),
    Bounds(bounds::Bounds),
    Variations(variations::Variations),
    Lower(bounds::Lower),
    Factor(factor::Factor),
    /// Print a completion script for a shell
    #[command(
        after_help = "Examples:\n  sturm completions bash\n\nLoad it in bash with: source <(sturm completions bash)"
    )]
    Completions {
        /// The shell that will load it
        shell: clap_complete::Shell,
    },
}

fn run(command: Command, session: &Session) -> Result<(), Failure> {
    match command {
        Command::Roots(command) => command.run(session),
        Command::Count(command) => command.run(session),
        Command::Eval(command) => command.run(session),
        Command::Between(command) => command.run(session),
        Command::Solve(command) => command.run(session),
        Command::Nonnegative(command) => command.run(session),
        Command::Tarski(command) => command.run(session),
        Command::Classify(command) => command.run(session),
        Command::Stability(command) => command.run(session),
        Command::Rectangle(command) => command.run(session),
        Command::Chain(command) => command.run(session),
        Command::Index(command) => command.run(session),
        Command::Sylvester(command) => command.run(session),
        Command::Conditions(command) => command.run(session),
        Command::Cf(command) => command.run(session),
        Command::Bounds(command) => command.run(session),
        Command::Variations(command) => command.run(session),
        Command::Lower(command) => command.run(session),
        Command::Factor(command) => command.run(session),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "sturm", &mut script);
            session.print(String::from_utf8_lossy(&script).trim_end())
        }
    }
}

fn main() -> ExitCode {
    match Arguments::try_parse() {
        Ok(Arguments { command, settings }) => {
            let session = Session::new(&settings);
            let outcome = run(command, &session);
            session.finish(outcome)
        }
        Err(error)
            if error.use_stderr() && error.kind() != ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            let json = std::env::args_os().any(|argument| argument == "--json");
            Session::new(&Settings { json, ..Settings::default() })
                .finish(Err(Failure::usage(mistake(&error))))
        }
        Err(help) => help.exit(),
    }
}

/// What is wrong with the arguments, on one line.
fn mistake(error: &clap::Error) -> String {
    let is_option = |word: &str| word.starts_with("--") || matches!(word.as_bytes(), [b'-', b'a'..=b'w']);
    let stray = error.get(ContextKind::InvalidArg).map(ToString::to_string).filter(|word| !is_option(word));
    if let (ErrorKind::UnknownArgument, Some(word)) = (error.kind(), stray) {
        return format!("'{word}' is unexpected: put a polynomial or an interval in quotes, or see --help");
    }
    if error.kind() == ErrorKind::InvalidSubcommand && error.get(ContextKind::SuggestedSubcommand).is_none() {
        return "a command must come first, as in sturm roots 'x^2 - 2': see --help".to_owned();
    }
    let text = error.to_string().replace("number would be zero for non-zero type", "it must be at least 1");
    let paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let useful = paragraphs.filter(|part| {
        !part.starts_with("Usage:") && !part.starts_with("For more") && !part.contains("as a value")
    });
    useful.map(|part| part.split_whitespace().collect::<Vec<_>>().join(" ")).collect::<Vec<_>>().join("; ")
}
