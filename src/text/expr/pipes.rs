//! A `|` after an operand. It may close an absolute value, open one as in `2|x|`, or mean `or`.

use super::lex::{Function, Lexer, Token};
use super::list::is_number;
use crate::context::Context;
use crate::error::Result;

/// Inside an absolute value it closes that, unless it could also open another, as in `|2|x| - 1|`.
pub(super) fn closing<'a>(ctx: &Context, lexer: &Lexer<'a>, at: usize) -> Result<Token<'a>> {
    if lexer.rest().starts_with(|c: char| c.is_alphanumeric() || c == '(') && has_pipes_ahead(ctx, lexer, 2)?
    {
        return Err(lexer.error(at, "this '|' may open or close an absolute value: write abs(...)"));
    }
    Ok(Token::Close('|'))
}

/// Elsewhere it stays a pipe if it opens an absolute value. An `or` has a comparison on each side, and an absolute
/// value holds none.
pub(super) fn opening_or_logical<'a>(
    ctx: &Context,
    lexer: &mut Lexer<'a>,
    at: usize,
    after_comparison: bool,
) -> Result<Token<'a>> {
    let mut past_double = lexer.clone();
    if lexer.rest().starts_with('|') {
        past_double.token()?;
    }
    let rest = past_double.rest();
    let may_open = !after_comparison || !rest.starts_with(|c: char| c.is_whitespace() || c == '|');
    if may_open && has_pipes_ahead(ctx, &past_double, 1)? {
        if rest.split('|').next().is_some_and(is_number) {
            return Err(
                lexer.error(at, "'|' may separate numbers or take an absolute value: write , or abs(...)")
            );
        }
        return Ok(Token::Pipe);
    }
    *lexer = past_double;
    Ok(Token::Or)
}

/// Whether `count` more pipes come before the next comparison.
fn has_pipes_ahead(ctx: &Context, lexer: &Lexer, mut count: usize) -> Result<bool> {
    let mut ahead = lexer.clone();
    while count > 0 {
        ctx.tick()?;
        match ahead.token()?.0 {
            Token::Pipe => count -= 1,
            Token::Compare(_) | Token::Function(Function::Equation) | Token::End => return Ok(false),
            _ => {}
        }
    }
    Ok(true)
}
