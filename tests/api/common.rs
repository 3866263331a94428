//! Values from text that is known to be good.

use sturm::{Context, Expression, LiteralPoly, ParametricPoly, ParseOptions, Poly, Real, Result};

fn read<T>(text: &str, parse: impl FnOnce(&Context, &str) -> Result<T>) -> T {
    parse(&Context::new(), text).unwrap_or_else(|error| panic!("{text:.200}: {error}"))
}

pub fn poly(text: &str) -> Poly {
    read(text, Poly::parse)
}

pub fn real(text: &str) -> Real {
    read(text, Real::parse)
}

/// In the variable x.
pub fn literal(text: &str) -> LiteralPoly {
    read(text, |ctx, text| LiteralPoly::parse(ctx, text, "x"))
}

/// With the parameter a.
pub fn parametric(text: &str) -> ParametricPoly {
    read(text, |ctx, text| Expression::parse(ctx, text, ParseOptions::default())?.to_parametric(ctx, "a"))
}
