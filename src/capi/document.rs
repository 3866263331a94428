//! Exports: files of polynomials.

use libc::{c_char, c_void, size_t};

use super::boundary::{arg, array, entry, free, guard, output, sturm_status};
use super::handles::{sturm_ctx, sturm_document, sturm_poly};
use super::text::{parse_flags, parse_options};
use crate::{Document, Entry, Result};

/// Reads a file's bytes: one polynomial a line, a spreadsheet's rows of coefficients, or either MPSolve .pol
/// format; in UTF-8, UTF-16, UTF-32 or Windows-1252. flags are STURM_PARSE flags.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_document_read(
    ctx: *mut sturm_ctx,
    bytes: *const c_void,
    len: size_t,
    flags: u32,
    out: *mut *mut sturm_document,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, bytes) = (output(out, "out")?, array(ctx, bytes.cast::<u8>(), len, "bytes")?);
        out.give(sturm_document(Document::read(ctx, bytes, parse_options(flags)?)?))
    })
}

/// Frees a document. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_document_free(document: *mut sturm_document) {
    free(document);
}

/// The number of polynomials, good and bad; 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_document_len(document: *const sturm_document) -> size_t {
    document.as_ref().map_or(0, |document| document.0.entries().len())
}

unsafe fn polynomial<'a>(document: *const sturm_document, i: usize) -> Result<&'a Entry> {
    entry(arg(document, "document")?.0.entries(), i, "polynomial")
}

/// Parses polynomial i, from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_document_get(
    ctx: *mut sturm_ctx,
    document: *const sturm_document,
    i: size_t,
    out: *mut *mut sturm_poly,
) -> sturm_status {
    guard(ctx, |ctx| output(out, "out")?.give(sturm_poly(polynomial(document, i)?.parse(ctx)?.to_poly(ctx)?)))
}

/// The line on which polynomial i starts, from 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_document_line(
    ctx: *mut sturm_ctx,
    document: *const sturm_document,
    i: size_t,
    out: *mut size_t,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.set(polynomial(document, i)?.line()))
}

/// The text of entry i and the STURM_PARSE flags to read it with, for a parser such as sturm_parametric_parse or
/// sturm_solve_condition. The text is UTF-8 without comments, and keeps the file's columns; that of an MPSolve
/// file is an expression in x. A fault that only the file shows, such as a row longer than its header, is
/// STURM_ERR_PARSE. Free the text with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_document_text(
    ctx: *mut sturm_ctx,
    document: *const sturm_document,
    i: size_t,
    out: *mut *mut c_char,
    flags: *mut u32,
) -> sturm_status {
    guard(ctx, |ctx| {
        let (out, flags) = (output(out, "out")?, output(flags, "flags")?);
        let (text, options) = polynomial(document, i)?.source()?;
        ctx.reserve("the text", 3.0 * text.len() as f64)?;
        // A NUL would end the string early, or join two numbers if it were dropped.
        let text = if text.contains('\0') { text.replace('\0', "\u{fffd}") } else { ctx.copy_text(text)? };
        flags.set(parse_flags(options))?;
        out.give_text(text)
    })
}

/// The cell of row i in a spreadsheet's column of names, or "". Free it with sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_document_label(
    ctx: *mut sturm_ctx,
    document: *const sturm_document,
    i: size_t,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |ctx| {
        output(out, "out")?.give_text(ctx.copy_text(polynomial(document, i)?.label().unwrap_or(""))?)
    })
}

/// What was passed over besides comments, such as a title: a sentence a line, or "". Free it with
/// sturm_string_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_document_notes(
    ctx: *mut sturm_ctx,
    document: *const sturm_document,
    out: *mut *mut c_char,
) -> sturm_status {
    guard(ctx, |_| output(out, "out")?.give_text(arg(document, "document")?.0.notes().join("\n")))
}
