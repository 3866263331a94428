//! Values in JSON. Exact numbers are strings, and a polynomial is its ascending coefficients.

use std::ops::Bound;

use serde_json::{Value, json};
use sturm::{BigRational, Context, Error, LiteralPoly, Piece, Pieces, Poly, Real, Result};

use crate::response::Response;

pub fn rational(ctx: &Context, x: BigRational) -> Result<Value> {
    crate::show::fraction(ctx, &x).map(Value::String)
}

pub fn poly(ctx: &Context, poly: &Poly) -> Result<Value> {
    poly.coeffs(ctx)?.into_iter().map(|c| rational(ctx, c)).collect()
}

pub fn polys(ctx: &Context, polys: &[Poly]) -> Result<Value> {
    polys.iter().map(|each| poly(ctx, each)).collect()
}

/// The ascending coefficients, each a number or an expression in the other letters.
pub fn literal(ctx: &Context, literal: &LiteralPoly) -> Result<Value> {
    if literal.letters().is_empty() {
        return poly(ctx, &literal.to_poly(ctx)?);
    }
    let len = literal.degree().map_or(0, |degree| degree + 1);
    (0..len).map(|power| literal.coeff(ctx, power)?.to_text(ctx).map(Value::String)).collect()
}

/// `{"exact", "double"}`, where a double that overflows is null, and so is a text past the limits.
pub fn real(ctx: &Context, x: &Real) -> Result<Value> {
    let exact = match x.to_text(ctx) {
        Err(Error::Limit(_)) => None,
        text => Some(text?),
    };
    Ok(json!({"exact": exact, "double": x.to_f64(ctx)?}))
}

/// A [real] with its significant digits as `value`.
pub fn real_with_digits(ctx: &Context, x: &Real, digits: usize) -> Result<Value> {
    let mut object = real(ctx, x)?;
    object["value"] = x.to_decimal(ctx, digits)?.into();
    Ok(object)
}

pub fn pieces<T>(ctx: &Context, pieces: &Pieces<T>, value: impl Fn(&T) -> Value) -> Result<Value> {
    pieces.as_slice().iter().map(|each| piece(ctx, each, None, &value)).collect()
}

/// `{"pieces": […]}`. With `digits`, each end also has that many as its `value`.
pub fn answer_pieces<T: 'static>(
    pieces: Pieces<T>,
    digits: Option<usize>,
    value: impl Fn(&T) -> Value + 'static,
) -> Response {
    Response::array("pieces", pieces.as_slice().len(), move |ctx, i| {
        piece(ctx, &pieces.as_slice()[i], digits, &value)
    })
}

fn piece<T>(
    ctx: &Context,
    piece: &Piece<T>,
    digits: Option<usize>,
    value: impl Fn(&T) -> Value,
) -> Result<Value> {
    let end = |bound: &Bound<Real>| match bound {
        Bound::Included(x) | Bound::Excluded(x) => {
            digits.map_or_else(|| real(ctx, x), |digits| real_with_digits(ctx, x, digits))
        }
        Bound::Unbounded => Ok(Value::Null),
    };
    Ok(json!({
        "lo": end(&piece.lo)?,
        "lo_closed": matches!(piece.lo, Bound::Included(_)),
        "hi": end(&piece.hi)?,
        "hi_closed": matches!(piece.hi, Bound::Included(_)),
        "value": value(&piece.value),
    }))
}
