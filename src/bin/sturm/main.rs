//! The command line: a thin front end to the library.

mod at;
mod bounds;
mod cf;
mod chain;
mod classify;
mod complex;
mod count;
mod eliminate;
mod equations;
mod eval;
mod factor;
mod failure;
mod gergonne;
mod index;
mod input;
mod json;
mod response;
mod roots;
mod session;
mod show;
mod signs;
mod stability;
mod sylvester;
mod system;
mod usage;
mod variations;
mod watch;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::{BAD_INPUT, Failure};
use crate::session::{Session, Settings};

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
    Roots(roots::RootsCommand),
    Count(count::CountCommand),
    Eval(eval::EvalCommand),
    Between(eval::BetweenCommand),
    Solve(signs::SolveCommand),
    Nonnegative(signs::NonnegativeCommand),
    Tarski(signs::TarskiCommand),
    Classify(classify::ClassifyCommand),
    Stability(stability::StabilityCommand),
    Rectangle(stability::RectangleCommand),
    System(system::SystemCommand),
    Resultant(eliminate::ResultantCommand),
    Discriminant(eliminate::DiscriminantCommand),
    Gcd(eliminate::GcdCommand),
    Chain(chain::ChainCommand),
    Index(index::IndexCommand),
    Sylvester(sylvester::SylvesterCommand),
    Conditions(sylvester::ConditionsCommand),
    Cf(cf::CfCommand),
    Bounds(bounds::BoundsCommand),
    Variations(variations::VariationsCommand),
    Lower(bounds::LowerCommand),
    Factor(factor::FactorCommand),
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
        Command::System(command) => command.run(session),
        Command::Resultant(command) => command.run(session),
        Command::Discriminant(command) => command.run(session),
        Command::Gcd(command) => command.run(session),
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
    let words =
        || Vec::from_iter(std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()));
    match Arguments::try_parse_from(system::shielded(std::env::args_os())) {
        Ok(Arguments { command, settings }) => {
            let session = Session::new(&settings);
            // An expression may start with a minus sign, so a mistyped option can pass for one until it fails.
            let blame = |failure: Failure| match failure.status {
                BAD_INPUT => {
                    usage::unknown_option(Arguments::command(), &words()).map_or(failure, Failure::usage)
                }
                _ => failure,
            };
            let outcome = run(command, &session).map_err(blame);
            session.finish(outcome)
        }
        Err(error)
            if error.use_stderr() && error.kind() != ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            let json = std::env::args_os().any(|argument| argument == "--json");
            Session::new(&Settings { json, ..Settings::default() })
                .finish(Err(Failure::usage(usage::mistake(Arguments::command(), &words(), &error))))
        }
        Err(help) => help.exit(),
    }
}
