//! The arguments that say what to work on.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Bound;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use sturm::{CoefficientOrder, Context, Document, Error, Expression, ParseOptions, Poly, Real};

use crate::at::{Values, substituted};
use crate::failure::Failure;
use crate::response::Response;
use crate::session::Session;
use crate::show;

/// The polynomial, or a file of them.
#[derive(Args, Clone)]
#[group(skip)]
pub struct Input {
    /// The expression, in quotes: 'x^3 - 2x - 5'
    #[arg(value_name = "P", allow_hyphen_values = true, value_hint = ValueHint::Other)]
    text: Option<String>,
    /// Read one a line from a file (- is standard input), or an MPSolve .pol file
    #[arg(long, short, value_name = "F", value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Read a list of coefficients in this order
    #[arg(long, value_name = "ORDER")]
    coeffs: Option<OrderArg>,
    /// Round each number, in options too, to a double first; otherwise 0.1 is exactly 1/10
    #[arg(long)]
    as_doubles: bool,
    /// A comma between digits is a decimal mark, in options too
    #[arg(long)]
    decimal_comma: bool,
    /// The numbers that `--at` puts in place of letters.
    #[arg(skip)]
    pub values: Values,
    #[arg(skip)]
    complex: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum OrderArg {
    Ascending,
    Descending,
}

pub enum Source {
    Argument(Expression),
    File(Document),
}

/// A second polynomial.
pub struct Companion {
    poly: Poly,
    variable: Option<String>,
    name: &'static str,
}

impl Companion {
    /// The polynomial, if its variable is that of the first.
    pub fn beside(&self, first: &Expression) -> sturm::Result<&Poly> {
        match (&self.variable, &first.letters()[..]) {
            (Some(own), [other]) if own != other => Err(Error::Parse(format!(
                "{}: '{}' is a second variable, after '{}': write both polynomials in one",
                self.name,
                show::abridged(own),
                show::abridged(other)
            ))),
            _ => Ok(&self.poly),
        }
    }
}

impl Input {
    fn options(&self) -> ParseOptions {
        let mut options = ParseOptions::default();
        options.as_doubles = self.as_doubles;
        options.decimal_comma = self.decimal_comma;
        options.complex = self.complex;
        options.coefficients = self.coeffs.map(|order| match order {
            OrderArg::Ascending => CoefficientOrder::Ascending,
            OrderArg::Descending => CoefficientOrder::Descending,
        });
        options
    }

    /// Reads a second polynomial in the same way as the first. `name` says where it came from.
    pub fn companion(&self, ctx: &Context, name: &'static str, text: &str) -> Result<Companion, Failure> {
        let read = Expression::parse(ctx, text, self.options()).and_then(|read| {
            let variable = read.letters().first().map(ToString::to_string);
            Ok(Companion { poly: read.to_poly(ctx)?, variable, name })
        });
        read.map_err(|error| Failure::from(error).within(name))
    }

    pub fn number_options(&self) -> ParseOptions {
        let mut options = self.options();
        options.coefficients = None;
        options
    }

    /// The value of an option that takes a number.
    pub fn real(&self, ctx: &Context, option: &str, text: &str) -> Result<Real, Failure> {
        let read = Expression::parse(ctx, text, self.number_options()).and_then(|read| read.to_real(ctx));
        read.map_err(|error| Failure::from(error).within(option))
    }

    /// The value of an option that takes an interval, or the whole line. Pass `range.clone()` to the library.
    pub fn range(&self, ctx: &Context, option: &str, text: Option<&str>) -> Result<RealRange, Failure> {
        text.map_or(Ok((Bound::Unbounded, Bound::Unbounded)), |text| {
            let read = sturm::parse_interval_with(ctx, text, self.number_options());
            read.map_err(|error| Failure::from(error).within(option))
        })
    }

    /// The same input, where a file may have complex coefficients.
    pub fn complex(&self) -> Self {
        Self { complex: true, ..self.clone() }
    }

    /// The same options with this polynomial, if none was given.
    pub fn or_text(&self, text: &str) -> Option<Self> {
        (self.text.is_none() && self.file.is_none())
            .then(|| Self { text: Some(text.to_owned()), ..self.clone() })
    }

    /// The one polynomial that `option` needs, and a title for it.
    pub fn single(&self, session: &Session, option: &str) -> Result<(Expression, String), Failure> {
        let (expression, title) = match self.source(session)? {
            Source::Argument(expression) => Ok((expression, self.text.clone().unwrap_or_default())),
            Source::File(document) => match document.entries() {
                [entry] => {
                    let read = entry
                        .parse(&session.ctx)
                        .map_err(|error| Failure::from(error).within(&format!("line {}", entry.line())));
                    Ok((read?, entry.label().unwrap_or(entry.text()).to_owned()))
                }
                many => Err(Failure::usage(format!(
                    "{option} takes one polynomial, and the file has {}",
                    many.len()
                ))),
            },
        }?;
        Ok((substituted(&session.ctx, &expression, &self.values)?.into_owned(), title))
    }

    /// Answers the argument, or each polynomial of the file.
    pub fn answer_each(
        &self,
        session: &Session,
        answer: &dyn Fn(&Expression) -> sturm::Result<Response>,
    ) -> Result<(), Failure> {
        let answer =
            &|expression: &Expression| answer(&*substituted(&session.ctx, expression, &self.values)?);
        match self.source(session)? {
            Source::Argument(expression) => {
                session.write(answer(&expression).map_err(|error| self.or_path(error))?)
            }
            Source::File(document) => session.answer_file(&document, answer),
        }
    }

    /// Where the argument does not parse and looks like a path, names the option that reads one.
    fn or_path(&self, error: Error) -> Error {
        match (error, self.text.as_deref().filter(|text| looks_like_a_path(text)).map(show::abridged)) {
            (Error::Parse(_), Some(text)) => {
                Error::Parse(format!("'{text}' is not an expression: to read a file, write --file {text}"))
            }
            (error, _) => error,
        }
    }

    pub fn source(&self, session: &Session) -> Result<Source, Failure> {
        let ctx = &session.ctx;
        match (&self.text, &self.file) {
            // An expression may start with a minus sign, so a mistyped option ends up here.
            (Some(text), _)
                if text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic)) =>
            {
                Err(Failure::usage(format!("there is no option {text}: see --help")))
            }
            (Some(text), None) => match Expression::parse(ctx, text, self.options()) {
                read if names_a_file(text, read.is_ok()) => {
                    Err(Failure::usage(format!("to read a file, write --file {text}")))
                }
                read => Ok(Source::Argument(read.map_err(|error| self.or_path(error))?)),
            },
            (None, Some(path)) => {
                let bytes = read(path, ctx.limits().memory);
                let bytes =
                    bytes.map_err(|error| Failure::io(format!("cannot read {}", path.display()), &error))?;
                // Waiting for input is not work.
                session.restart_timer();
                let document = Document::read(ctx, &bytes, self.options())?;
                document.notes().iter().for_each(|note| session.warn(&format!("note: {note}")));
                Ok(Source::File(document))
            }
            (None, None) => Err(Failure::usage("give a polynomial in quotes, such as 'x^2 - 2', or --file")),
            (Some(_), Some(_)) => Err(Failure::usage("give a polynomial or --file, not both")),
        }
    }
}

/// Whether an argument is the name of a file. One such as `polys` is a polynomial too.
fn names_a_file(text: &str, parses: bool) -> bool {
    let is_word = text.len() > 1 && text.starts_with(char::is_alphabetic) && !text.contains(['^', '*', '+']);
    text == "-" || (is_word || !parses) && Path::new(text).is_file()
}

/// Whether text that does not parse was probably meant as a file, such as `data.csv` or `../polys`.
pub fn looks_like_a_path(text: &str) -> bool {
    let has_extension = text.rsplit_once('.').is_some_and(|(stem, end)| {
        // In `x.y` and `2.xy` the point is more likely part of an expression.
        let is_long = end.len() >= 3 || stem.len() > 1 && stem.ends_with(char::is_alphabetic);
        is_long && (1..=5).contains(&end.len()) && end.chars().all(char::is_alphabetic)
    });
    let has_folder = ["/", "./", "../", "~/", ".\\", "..\\"].iter().any(|start| text.starts_with(start))
        || text.get(1..3) == Some(":\\");
    (has_extension || has_folder) && !text.contains(['^', '*', '+', '=', '<', '>'])
}

/// Stops once the file is sure to pass the memory limit, so that an endless one is refused too.
pub fn read(path: &Path, memory: usize) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(memory as u64 / 2 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub type RealRange = (Bound<Real>, Bound<Real>);

/// The `--in` option.
#[derive(Args)]
#[group(skip)]
pub struct Within {
    /// Only in this interval, such as '[0,1]', '(1/3,sqrt(2)]' or '(0,inf)'
    #[arg(long = "in", value_name = "I", allow_hyphen_values = true)]
    interval: Option<String>,
}

impl Within {
    /// The interval as it was written.
    pub fn text(&self) -> Option<&str> {
        self.interval.as_deref()
    }

    /// The interval, with its numbers read as those of `input` are.
    pub fn range(&self, ctx: &Context, input: &Input) -> Result<RealRange, Failure> {
        input.range(ctx, "--in", self.text())
    }
}
