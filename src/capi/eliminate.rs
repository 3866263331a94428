//! Exports: arithmetic and elimination in several variables.

use libc::size_t;

use super::boundary::{arg, entry, free, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_mpoly, sturm_mpolys};
use super::operand::{copy_mpoly, operand};
use crate::mpoly::MultiPoly;

/// Writes 1 if the polynomials are equal, else 0. The names of their variables do not matter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_equal(
    ctx: *mut sturm_ctx,
    a: *const sturm_mpoly,
    b: *const sturm_mpoly,
    out: *mut i32,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(i32::from(arg(a, "a")?.0 == arg(b, "b")?.0)))
}

/// a + b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_add(
    ctx: *mut sturm_ctx,
    a: *const sturm_mpoly,
    b: *const sturm_mpoly,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, a, "a")?.0.add(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// a - b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_sub(
    ctx: *mut sturm_ctx,
    a: *const sturm_mpoly,
    b: *const sturm_mpoly,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, a, "a")?.0.sub(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// a * b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_mul(
    ctx: *mut sturm_ctx,
    a: *const sturm_mpoly,
    b: *const sturm_mpoly,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, a, "a")?.0.mul(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// a / b. It is STURM_ERR_DOMAIN if b is 0 or leaves a remainder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_div_exact(
    ctx: *mut sturm_ctx,
    a: *const sturm_mpoly,
    b: *const sturm_mpoly,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?
            .give(sturm_mpoly(operand(ctx, a, "a")?.0.div_exact(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// The greatest common divisor, with coprime integer coefficients and a positive first term; 0 only if both are 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_gcd(
    ctx: *mut sturm_ctx,
    a: *const sturm_mpoly,
    b: *const sturm_mpoly,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, a, "a")?.0.gcd(ctx, &operand(ctx, b, "b")?.0)?))
    })
}

/// -poly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_neg(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_mpoly(operand(ctx, poly, "poly")?.0.neg(ctx)?)))
}

/// poly^exponent, where 0^0 is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_pow(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    exponent: u64,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_mpoly(operand(ctx, poly, "poly")?.0.pow(ctx, exponent)?)))
}

/// The partial derivative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_derivative(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variable: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, poly, "poly")?.0.derivative(ctx, variable)?))
    })
}

/// The polynomial in the other variables that multiplies a power of one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_coeff(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variable: size_t,
    power: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, poly, "poly")?.0.coeff(ctx, variable, power)?))
    })
}

/// The polynomial with value, which may hold any of the variables, in place of one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_substitute(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variable: size_t,
    value: *const sturm_mpoly,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, poly, "poly")?.0.substitute(
            ctx,
            variable,
            &operand(ctx, value, "value")?.0,
        )?))
    })
}

/// The product of the distinct irreducible factors, scaled as a gcd is. It is STURM_ERR_DOMAIN for 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_squarefree_part(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, poly, "poly")?.0.squarefree_part(ctx)?))
    })
}

/// The discriminant in a variable. It is STURM_ERR_DOMAIN if that does not occur.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_discriminant(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    variable: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, poly, "poly")?.0.discriminant(ctx, variable)?))
    })
}

/// The determinant of Sylvester's matrix in a variable; 0 if either polynomial is 0. The other variables keep their
/// numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_resultant(
    ctx: *mut sturm_ctx,
    a: *const sturm_mpoly,
    b: *const sturm_mpoly,
    variable: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpoly(operand(ctx, a, "a")?.0.resultant(
            ctx,
            &operand(ctx, b, "b")?.0,
            variable,
        )?))
    })
}

/// The subresultants S_0, S_1, ... in a variable, as many as the lower degree in it. S_j has a degree of at most j, and
/// S_0 is the resultant. Their signs are those of Sylvester's matrix, with the rows of a first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_subresultants(
    ctx: *mut sturm_ctx,
    a: *const sturm_mpoly,
    b: *const sturm_mpoly,
    variable: size_t,
    out: *mut *mut sturm_mpolys,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpolys(operand(ctx, a, "a")?.0.subresultants(
            ctx,
            &operand(ctx, b, "b")?.0,
            variable,
        )?))
    })
}

/// The coefficient of the j-th power in each S_j of sturm_mpoly_subresultants.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_principal_subresultants(
    ctx: *mut sturm_ctx,
    a: *const sturm_mpoly,
    b: *const sturm_mpoly,
    variable: size_t,
    out: *mut *mut sturm_mpolys,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give(sturm_mpolys(operand(ctx, a, "a")?.0.principal_subresultants(
            ctx,
            &operand(ctx, b, "b")?.0,
            variable,
        )?))
    })
}

/// The square-free decomposition. Entry i is the product of the irreducible factors of multiplicity i + 1, scaled as a
/// gcd is; it is 1 where there are none. It is STURM_ERR_DOMAIN for 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpoly_squarefree(
    ctx: *mut sturm_ctx,
    poly: *const sturm_mpoly,
    out: *mut *mut sturm_mpolys,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, poly) = (output(out, "out")?, &operand(ctx, poly, "poly")?.0);
        let (one, mut list) = (poly.whole(MultiPoly::constant(1)), Vec::new());
        for (factor, times) in poly.squarefree_factors(ctx)? {
            ctx.reserve("the factors", 3.0 * times as f64 * size_of_val(&one) as f64)?;
            ctx.lengthen(&mut list, times - 1, one.clone())?;
            list.push(factor);
        }
        out.give(sturm_mpolys(list))
    })
}

/// Frees a list. Entries taken from it live on. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpolys_free(list: *mut sturm_mpolys) {
    free(list);
}

/// The number of entries; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpolys_len(list: *const sturm_mpolys) -> size_t {
    list.as_ref().map_or(0, |list| list.0.len())
}

/// Entry i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_mpolys_get(
    ctx: *mut sturm_ctx,
    list: *const sturm_mpolys,
    i: size_t,
    out: *mut *mut sturm_mpoly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(copy_mpoly(ctx, entry(&arg(list, "list")?.0, i, "list")?)?))
}
