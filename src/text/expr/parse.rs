//! Operator precedence with an explicit stack.
//!
//! A − B is A + (−B) and A/B is A·(1/B), so a long sum or product is a chain of one associative operation. It
//! is emitted as a balanced tree, which keeps its cost nearly linear over any algebra.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::Range;

use super::ambiguity::{Juxtaposition, refuse_run_of_signs, tabs_are_spaces};
use super::characters::excerpt;
use super::comma::DECIMAL_COMMA;
use super::expression::{Instruction, Op, place, syntax_error};
use super::lex::{Function, Lexer, Token};
use super::pipes;
use crate::context::Context;
use crate::decide::Relation;
use crate::error::{Error, Result};

/// The one recursion in evaluation is into the polynomial of a `root`.
const MAX_NESTED_ROOTS: usize = 8;

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Bracket,
    Or,
    And,
    Not,
    Compare,
    Sum,
    Subtrahend,
    Product,
    Prefix,
    Power,
}

/// An operator that waits for its right operand.
#[derive(Clone, Copy)]
enum Waiting {
    /// A sum, product, `and` or `or`, with the number of its operands that are complete.
    Chain(Op, u32),
    Unary(Op),
    Binary(Op),
    Radical(i32),
    Compare(Relation),
    Bracket {
        open: char,
        function: Option<Function>,
        commas: u8,
    },
}

/// A complete operand: the instructions from `start` up to the next operand.
#[derive(Clone, Copy)]
struct ParsedOperand {
    start: u32,
    is_condition: bool,
}

pub(super) struct Parser<'a> {
    pub ctx: &'a Context,
    pub text: &'a str,
    program: Vec<Instruction>,
    names: BTreeMap<&'a str, u32>,
    pending: Vec<(Waiting, Precedence, u32)>,
    operands: Vec<ParsedOperand>,
    depth: usize,
    open_roots: usize,
    steps: usize,
    /// Where the token before the latest one ends.
    previous_end: usize,
    tabs_are_spaces: bool,
    has_comparison: bool,
    /// The first numeral with each exponent letter, such as the e of 2e-3, which could also be a variable.
    markers: Vec<(u8, Range<usize>)>,
}

impl<'a> Parser<'a> {
    pub fn new(ctx: &'a Context, text: &'a str) -> Self {
        let (program, names, pending, operands, markers) = Default::default();
        let (depth, open_roots, steps, previous_end) = Default::default();
        let tabs_are_spaces = tabs_are_spaces(text);
        Self {
            ctx,
            text,
            program,
            names,
            pending,
            operands,
            depth,
            open_roots,
            steps,
            previous_end,
            tabs_are_spaces,
            has_comparison: false,
            markers,
        }
    }

    /// The program and its names.
    pub fn finish(self) -> Result<(Vec<Instruction>, Vec<String>)> {
        for (marker, range) in &self.markers {
            let letter = char::from(*marker).to_string();
            if self.names.contains_key(letter.as_str()) {
                let number = excerpt(&self.text[range.clone()]);
                let cause =
                    format!("'{number}' may be one number or hold the variable {letter}: add * or spaces");
                return Err(self.error(range.start, cause));
            }
        }
        let mut names = vec![String::new(); self.names.len()];
        for (name, index) in self.names {
            names[index as usize] = name.to_owned();
        }
        Ok((self.program, names))
    }

    pub fn error(&self, at: usize, cause: impl Display) -> Error {
        syntax_error(self.text, at, cause)
    }

    pub fn name_index(&mut self, name: &'a str) -> u32 {
        let next = self.names.len() as u32;
        *self.names.entry(name).or_insert(next)
    }

    /// Reads a range of the text as one more operand, and returns its instructions.
    pub fn expression(&mut self, range: Range<usize>) -> Result<&[Instruction]> {
        let first = self.program.len();
        let (mut lexer, mut signs) = (Lexer::new(self.text, range.clone()), 0);
        let (mut after_operand, mut previous) = (false, Token::End);
        loop {
            let (mut token, at) = self.next(&mut lexer)?;
            signs = if matches!(token, Token::Plus | Token::Minus) { signs + 1 } else { 0 };
            if signs == 3 {
                refuse_run_of_signs(self.text, range.clone(), at)?;
            }
            if matches!(token, Token::Pipe) && after_operand {
                let bracket = self.pending.iter().rfind(|pending| pending.1 == Precedence::Bracket);
                token = match bracket {
                    Some((Waiting::Bracket { open: '|', .. }, ..)) => pipes::closing(self.ctx, &lexer, at)?,
                    _ => pipes::opening_or_logical(self.ctx, &mut lexer, at, self.has_comparison)?,
                };
            }
            after_operand = match token {
                Token::End if after_operand => break self.close_all().map(|()| &self.program[first..]),
                _ if after_operand => self.after_operand(&mut lexer, previous, token, at)?,
                _ => self.before_operand(&mut lexer, previous, token, at)?,
            };
            previous = token;
        }
    }

    fn next(&mut self, lexer: &mut Lexer<'a>) -> Result<(Token<'a>, usize)> {
        self.previous_end = lexer.position();
        loop {
            self.steps += 1;
            if self.steps.is_multiple_of(1024) {
                self.ctx.check()?;
                self.reserve(0)?;
            }
            match lexer.token()? {
                (Token::Blank, _) => {}
                found => return Ok(found),
            }
        }
    }

    fn reserve(&self, more: usize) -> Result<()> {
        let program = self.program.len() + more;
        if program > i32::MAX as usize {
            return Err(Error::Limit("the text has more than 2^31 parts".to_owned()));
        }
        // The stacks keep their capacity when they are emptied.
        let stacks = self.pending.capacity() * size_of::<(Waiting, Precedence, u32)>()
            + self.operands.capacity() * size_of::<ParsedOperand>();
        let bytes =
            program.max(self.program.capacity()) * size_of::<Instruction>() + stacks + 96 * self.names.len();
        self.ctx.reserve("reading the text", (self.text.len() + bytes) as f64)
    }

    /// Takes a token where an operand must start, and says whether one is now complete.
    fn before_operand(
        &mut self,
        lexer: &mut Lexer<'a>,
        previous: Token,
        token: Token<'a>,
        at: usize,
    ) -> Result<bool> {
        match token {
            Token::Number(numeral) => {
                if let Some(marker) =
                    numeral.marker.filter(|m| self.markers.iter().all(|known| known.0 != *m))
                {
                    self.markers.push((marker, at..at + numeral.len));
                }
                self.emit(numeral.small().map_or(Op::Number(numeral.len as u32), Op::Small), at)?;
            }
            Token::Fraction(numer, denom) => {
                self.emit_all([Op::Small(numer), Op::Small(denom), Op::Recip, Op::Mul], at)?;
            }
            Token::Name(name) => {
                let index = self.name_index(name);
                self.emit(Op::Letter(index), at)?;
            }
            Token::Plus => {}
            Token::Minus => self.wait(Waiting::Unary(Op::Neg), Precedence::Prefix, at),
            Token::Not | Token::Bang => self.wait(Waiting::Unary(Op::Not), Precedence::Not, at),
            Token::Open(open) => self.open(open, None, at)?,
            Token::Pipe => self.open('|', Some(Function::Abs), at)?,
            Token::Function(Function::Radical(index))
                if !lexer.rest().trim_start().starts_with(['(', '[', '{']) =>
            {
                self.wait(Waiting::Radical(index), Precedence::Prefix, at);
            }
            Token::Function(function) => self.open_call(lexer, function)?,
            Token::End if matches!(previous, Token::End) => {
                return Err(Error::Parse("the text is empty".to_owned()));
            }
            Token::End => {
                return Err(self.error(at, "the text ends where a number or a variable should follow"));
            }
            _ => {
                let found = excerpt(&self.text[at..lexer.position()]);
                return Err(self.error(at, format!("a number or a variable is missing before '{found}'")));
            }
        }
        Ok(matches!(token, Token::Number(_) | Token::Fraction(..) | Token::Name(_)))
    }

    /// Takes a token that follows an operand, and says whether an operand is again complete.
    fn after_operand(
        &mut self,
        lexer: &mut Lexer<'a>,
        previous: Token,
        token: Token<'a>,
        at: usize,
    ) -> Result<bool> {
        match token {
            Token::Plus | Token::Minus => {
                self.chain(Op::Add, Precedence::Sum, at)?;
                if matches!(token, Token::Minus) {
                    self.wait(Waiting::Unary(Op::Neg), Precedence::Subtrahend, at);
                }
            }
            Token::Times | Token::Over => {
                self.chain(Op::Mul, Precedence::Product, at)?;
                if matches!(token, Token::Over) {
                    self.wait(Waiting::Unary(Op::Recip), Precedence::Prefix, at);
                }
            }
            Token::Caret => self.wait(Waiting::Binary(Op::Pow), Precedence::Power, at),
            Token::Raised(_) if matches!(previous, Token::Raised(_)) => {
                return Err(self
                    .error(at, "this may be a digit of the exponent before it: write the exponent with ^"));
            }
            Token::Raised(exponent) => self.emit_all([Op::Small(exponent), Op::Pow], at)?,
            Token::Bang => self.emit(Op::Factorial, at)?,
            Token::And => self.chain(Op::And, Precedence::And, at)?,
            Token::Or => self.chain(Op::Or, Precedence::Or, at)?,
            Token::Compare(relation) => self.compare(relation, at)?,
            Token::Comma => self.comma(lexer, previous, at)?,
            Token::Close(open) => return self.close(lexer, open, at),
            Token::Not => return Err(self.error(at, "'not' must follow 'and' or 'or'")),
            Token::Number(_) => return Err(self.stray_number(previous, at, lexer)),
            _ => {
                let pair = Juxtaposition {
                    left: previous,
                    gap: &self.text[self.previous_end.min(at)..at],
                    right: token,
                    rest: lexer.rest(),
                    in_exponent: self.pending.last().is_some_and(|top| top.1 == Precedence::Power),
                    in_brackets: self.depth > 0,
                    tabs_are_spaces: self.tabs_are_spaces,
                };
                if let Some(cause) = pair.other_meaning() {
                    return Err(self.error(at, cause));
                }
                self.chain(Op::Mul, Precedence::Product, at)?;
                return self.before_operand(lexer, previous, token, at);
            }
        }
        Ok(matches!(token, Token::Raised(_) | Token::Bang))
    }

    fn stray_number(&self, previous: Token, at: usize, lexer: &Lexer) -> Error {
        let number = excerpt(&self.text[at..lexer.position()]);
        let fix = match previous {
            Token::Number(_) => {
                "write a number in one piece, with no thousands separators, or put an operator between"
            }
            _ => "write ^ for a power or * for a product",
        };
        self.error(at, format!("an operator is missing before '{number}': {fix}"))
    }

    fn wait(&mut self, pending: Waiting, precedence: Precedence, at: usize) {
        self.pending.push((pending, precedence, at as u32));
    }

    /// Appends an instruction, which takes its operands off the stack and becomes one.
    pub fn emit(&mut self, op: Op, at: usize) -> Result<()> {
        let (arity, on_conditions) = match op {
            Op::Number(_) | Op::Small(_) | Op::Letter(_) | Op::Quote(_) => (0, false),
            Op::Neg | Op::Recip | Op::Abs | Op::Factorial | Op::Shift(_) | Op::Compare(..) => (1, false),
            Op::Add | Op::Mul | Op::Pow | Op::Root => (2, false),
            Op::Not => (1, true),
            Op::And | Op::Or => (2, true),
        };
        let mut start = self.program.len() as u32;
        for operand in self.operands.drain(self.operands.len() - arity..) {
            start = start.min(operand.start);
            if operand.is_condition != on_conditions {
                let cause = match on_conditions {
                    true if self.text[at..].starts_with('∧') => {
                        "'∧' joins comparisons, such as x > 0: write ^ for a power"
                    }
                    true => "'and', 'or' and 'not' work on comparisons, such as x > 0",
                    false => "a comparison cannot be used as a number",
                };
                return Err(syntax_error(self.text, at, cause));
            }
        }
        self.operands
            .push(ParsedOperand { start, is_condition: on_conditions || matches!(op, Op::Compare(..)) });
        self.program.push(Instruction { op, at: at as u32 });
        Ok(())
    }

    fn emit_all(&mut self, ops: impl IntoIterator<Item = Op>, at: usize) -> Result<()> {
        ops.into_iter().try_for_each(|op| self.emit(op, at))
    }

    /// Merges the `count`-th operand of a chain into a balanced tree: one merge for each carry that a binary
    /// counter makes on reaching `count`, and after the last operand one for each subtree that is left.
    pub fn join(&mut self, op: Op, count: u32, is_last: bool, at: usize) -> Result<()> {
        let joins = count.trailing_zeros() + if is_last { count.count_ones() - 1 } else { 0 };
        self.emit_all((0..joins).map(|_| op), at)
    }

    /// Applies the waiting operators that bind more tightly than `precedence`.
    fn reduce(&mut self, precedence: Precedence) -> Result<()> {
        while let Some((pending, _, at)) = self.pending.pop_if(|top| top.1 > precedence) {
            let at = at as usize;
            match pending {
                Waiting::Chain(op, count) => self.join(op, count + 1, true, at)?,
                Waiting::Unary(op) | Waiting::Binary(op) => self.emit(op, at)?,
                Waiting::Radical(index) => self.emit_all([Op::Small(index), Op::Recip, Op::Pow], at)?,
                Waiting::Compare(relation) => self.emit_comparison(relation, at)?,
                Waiting::Bracket { .. } => unreachable!("no precedence is below a bracket's"),
            }
        }
        Ok(())
    }

    fn chain(&mut self, op: Op, precedence: Precedence, at: usize) -> Result<()> {
        self.reduce(precedence)?;
        let count = match self.pending.pop_if(|top| top.1 == precedence) {
            Some((Waiting::Chain(_, count), _, before)) => {
                self.join(op, count + 1, false, before as usize)?;
                count + 1
            }
            _ => 1,
        };
        self.wait(Waiting::Chain(op, count), precedence, at);
        Ok(())
    }

    fn last_start(&self) -> usize {
        self.operands.last().map_or(0, |operand| operand.start as usize)
    }

    fn emit_comparison(&mut self, relation: Relation, at: usize) -> Result<()> {
        self.emit_all([Op::Neg, Op::Add], at)?;
        self.emit(Op::Compare(relation, (self.program.len() - self.last_start()) as u32), at)
    }

    /// A < B < C is A < B and B < C.
    fn compare(&mut self, relation: Relation, at: usize) -> Result<()> {
        self.has_comparison = true;
        self.reduce(Precedence::Compare)?;
        if let Some((Waiting::Compare(earlier), _, before)) =
            self.pending.pop_if(|top| top.1 == Precedence::Compare)
        {
            let middle = self.last_start()..self.program.len();
            self.emit_comparison(earlier, before as usize)?;
            self.reserve(middle.len())?;
            self.operands.push(ParsedOperand { start: self.program.len() as u32, is_condition: false });
            self.program.extend_from_within(middle);
            self.wait(Waiting::Binary(Op::And), Precedence::Not, at);
        }
        self.wait(Waiting::Compare(relation), Precedence::Compare, at);
        Ok(())
    }

    fn open(&mut self, open: char, function: Option<Function>, at: usize) -> Result<()> {
        self.depth += 1;
        self.open_roots += usize::from(function == Some(Function::Root));
        let limit = self.ctx.limits().nesting;
        if self.depth > limit || self.open_roots > MAX_NESTED_ROOTS {
            let cause = match self.depth > limit {
                true => format!("the brackets are deeper than the nesting limit of {limit}"),
                false => format!("root(...) is nested more than {MAX_NESTED_ROOTS} deep"),
            };
            return Err(Error::Limit(format!("{}: {cause}", place(self.text, at))));
        }
        if function == Some(Function::Root) {
            self.emit(Op::Quote(0), at)?;
        }
        self.wait(Waiting::Bracket { open, function, commas: 0 }, Precedence::Bracket, at);
        Ok(())
    }

    fn open_call(&mut self, lexer: &mut Lexer<'a>, function: Function) -> Result<()> {
        match self.next(lexer)? {
            (Token::Open(open), at) => self.open(open, Some(function), at),
            (_, at) => Err(self.error(at, "an opening bracket is missing: write \\frac{a}{b} or sqrt(a)")),
        }
    }

    fn comma(&mut self, lexer: &Lexer, previous: Token, at: usize) -> Result<()> {
        self.reduce(Precedence::Bracket)?;
        match self.pending.last_mut() {
            Some((Waiting::Bracket { function: Some(function), commas: commas @ 0, .. }, ..))
                if arity(*function) == 2 =>
            {
                *commas = 1;
                if *function == Function::Root {
                    if self.operands.pop().is_some_and(|quoted| quoted.is_condition) {
                        return Err(self.error(at, "root(P, k) takes a polynomial, not a comparison"));
                    }
                    let quote = self.last_start();
                    self.program[quote].op = Op::Quote((self.program.len() - quote - 1) as u32);
                }
                Ok(())
            }
            _ if matches!(previous, Token::Number(_))
                && lexer.rest().starts_with(|c: char| c.is_ascii_digit()) =>
            {
                Err(self.error(at, DECIMAL_COMMA))
            }
            _ => {
                let fix =
                    "give one expression, with a point in decimals; for coefficients, state their order";
                Err(self.error(at, format!("the comma is unexpected: {fix}")))
            }
        }
    }

    fn close(&mut self, lexer: &mut Lexer<'a>, expected: char, at: usize) -> Result<bool> {
        self.reduce(Precedence::Bracket)?;
        let found = &self.text[at..lexer.position()];
        let Some((Waiting::Bracket { open, function, commas }, _, start)) = self.pending.pop() else {
            return Err(self.error(at, format!("'{found}' closes no bracket: remove it, or add its partner")));
        };
        let start = start as usize;
        if open != expected {
            return Err(self
                .error(at, format!("'{found}' does not match the '{open}' at {}", place(self.text, start))));
        }
        self.depth -= 1;
        let Some(function) = function else { return Ok(true) };
        if commas + 1 != arity(function) {
            return Err(self.error(at, "a second argument is missing, as in root(x^2 - 2, 1) or pow(x, 2)"));
        }
        match function {
            Function::Identity => {}
            Function::Radical(index) => self.emit_all([Op::Small(index), Op::Recip, Op::Pow], start)?,
            Function::Abs => self.emit(Op::Abs, start)?,
            Function::Factorial => self.emit(Op::Factorial, start)?,
            Function::Power => self.emit(Op::Pow, start)?,
            Function::Quotient | Function::Denominator => self.emit_all([Op::Recip, Op::Mul], start)?,
            Function::Equation => {
                self.has_comparison = true;
                self.emit_comparison(Relation::Equal, start)?;
            }
            Function::Numerator => self.open_call(lexer, Function::Denominator)?,
            Function::Root => {
                self.open_roots -= 1;
                self.emit(Op::Root, start)?;
            }
        }
        Ok(function != Function::Numerator)
    }

    fn close_all(&mut self) -> Result<()> {
        self.reduce(Precedence::Bracket)?;
        match self.pending.last() {
            Some(&(Waiting::Bracket { open, .. }, _, at)) => {
                Err(self.error(at as usize, format!("'{open}' is never closed: add the closing bracket")))
            }
            _ => Ok(()),
        }
    }
}

fn arity(function: Function) -> u8 {
    1 + u8::from(matches!(
        function,
        Function::Root | Function::Power | Function::Quotient | Function::Equation
    ))
}
