//! Polynomials in several variables: arithmetic, elimination, lifting and systems.

mod arithmetic;
mod lifting;
mod systems;

use fastrand::Rng;
use sturm::{Context, MPoly};

const NAMES: [&str; 6] = ["x", "y", "z", "u", "v", "w"];

/// In the first `count` of the usual variables.
fn mpoly(text: &str, count: usize) -> MPoly {
    MPoly::parse(&Context::new(), text, &NAMES[..count]).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The text of a polynomial with every term up to a total degree, in brackets.
fn dense(rng: &mut Rng, count: usize, degree: usize) -> String {
    let mut terms = vec![(String::new(), degree)];
    for name in &NAMES[..count] {
        let raise = |(text, left): (String, usize)| {
            (0..=left).map(move |power| (format!("{text}*{name}^{power}"), left - power))
        };
        terms = terms.into_iter().flat_map(raise).collect();
    }
    let term =
        |(text, _): &(String, usize)| format!("{} {}{text}", ['+', '-'][rng.usize(..2)], rng.u8(1..10));
    format!("({})", terms.iter().map(term).collect::<Vec<_>>().join(" "))
}
