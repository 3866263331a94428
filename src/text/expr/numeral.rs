//! Decimal numbers as written: `12`, `1_000`, `.5`, `2.`, `1e-3`, PARI's `1.0 E-3`, Fortran's `1.0D-03`,
//! Mathematica's ``1.0`20*^-3``.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};

/// Exponents saturate here, far past every limit and far from overflow.
const HUGE_EXPONENT: i64 = 1 << 56;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Numeral<'a> {
    whole: &'a [u8],
    fraction: &'a [u8],
    exponent: i64,
    /// The bytes of text that it takes up.
    pub len: usize,
    /// The letter of an exponent that has a sign: in `2e-3` it could be a variable too.
    pub marker: Option<u8>,
}

/// A number's digits without zeros at either end, and so none for zero.
pub(crate) struct Significant<'a> {
    /// Before and after the point. They may hold underscores.
    parts: [&'a [u8]; 2],
    pub len: usize,
    /// The power of ten that goes with the digits.
    pub power: i64,
}

impl Significant<'_> {
    pub fn digits(&self) -> impl DoubleEndedIterator<Item = u8> {
        self.parts[0].iter().chain(self.parts[1]).copied().filter(|&b| b != b'_')
    }

    fn mantissa(&self, ctx: &Context) -> Result<BigInt> {
        if let [digits, []] | [[], digits] = self.parts
            && digits.len() == self.len
        {
            return bigint::from_decimal(ctx, digits);
        }
        let _held = ctx.hold("a number", self.len as f64)?;
        let (mut digits, mut source) = (Vec::with_capacity(self.len), self.digits());
        ctx.in_stretches(self.len, |range| digits.extend(source.by_ref().take(range.len())))?;
        bigint::from_decimal(ctx, &digits)
    }
}

/// The number of digits at the start. Blocks are tested at once, so that even the longest number is soon passed.
#[inline]
pub(super) fn leading_digits(text: &[u8]) -> usize {
    let all_digits = |block: &&[u8; 32]| block.iter().fold(true, |all, b| all & b.is_ascii_digit());
    let passed = 32 * text.as_chunks().0.iter().take_while(all_digits).count();
    passed + text[passed..].iter().take_while(|b| b.is_ascii_digit()).count()
}

fn digits_end(text: &[u8], mut at: usize) -> usize {
    loop {
        let run = leading_digits(&text[at..]);
        at += run;
        match text[at..] {
            [b'_', b'0'..=b'9', ..] if run > 0 => at += 1,
            _ => return at,
        }
    }
}

impl<'a> Numeral<'a> {
    /// The number at the start of the text.
    pub fn scan(text: &'a [u8]) -> Option<Self> {
        let point = digits_end(text, 0);
        let has_point = text.get(point) == Some(&b'.');
        let mut len = if has_point { digits_end(text, point + 1) } else { point };
        let (whole, fraction) = (&text[..point], &text[(point + 1).min(len)..len]);
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        if text.get(len) == Some(&b'`') {
            len += text[len..].iter().take_while(|&&b| b == b'`' || b == b'.' || b.is_ascii_digit()).count();
        }
        let mut numeral = Self { whole, fraction, exponent: 0, len, marker: None };
        let sign_at = match text[len..] {
            [b'e' | b'E', ..] => len + 1,
            [b'*', b'^', ..] => len + 2,
            [b' ', b'E', b'-' | b'0'..=b'9', ..] if has_point => len + 2,
            [b'D', b'+' | b'-', b'0'..=b'9', b'0'..=b'9', ..] if has_point => len + 1,
            _ => return Some(numeral),
        };
        let sign = text.get(sign_at).filter(|b| matches!(b, b'+' | b'-'));
        let start = sign_at + usize::from(sign.is_some());
        let digits = text[start..].iter().take_while(|b| b.is_ascii_digit());
        let (count, size) =
            digits.fold((0, 0), |(n, e), b| (n + 1, (e * 10 + i64::from(b - b'0')).min(HUGE_EXPONENT)));
        if count > 0 {
            numeral.exponent = if sign == Some(&b'-') { -size } else { size };
            numeral.len = start + count;
            numeral.marker = sign.map(|_| text[sign_at - 1]);
        }
        Some(numeral)
    }

    /// Whether it is more than the digits of an integer.
    pub fn has_point(&self) -> bool {
        self.len > self.whole.len()
    }

    /// Whether it ends as Fortran's `1.0_8` does, where the last part is a size in bytes and not a group of digits.
    pub fn has_kind(&self) -> bool {
        let last = if self.fraction.is_empty() { self.whole } else { self.fraction };
        [&b"_4"[..], b"_8", b"_10", b"_16"].iter().any(|kind| last.ends_with(kind))
    }

    /// The value of a short plain integer.
    pub fn small(&self) -> Option<i32> {
        let plain = self.len == self.whole.len() && self.len <= 9 && !self.whole.contains(&b'_');
        plain.then(|| self.whole.iter().fold(0, |n, b| n * 10 + i32::from(b - b'0')))
    }

    pub fn significant(&self) -> Significant<'a> {
        let is_significant = |b: &u8| !matches!(b, b'0' | b'_');
        let without_end =
            |part: &'a [u8]| &part[..part.iter().rposition(is_significant).map_or(0, |i| i + 1)];
        let without_start =
            |part: &'a [u8]| &part[part.iter().position(is_significant).unwrap_or(part.len())..];
        let count =
            |part: &[u8]| part.len() - part[leading_digits(part)..].iter().filter(|&&b| b == b'_').count();
        let fraction = without_end(self.fraction);
        let whole = if fraction.is_empty() { without_end(self.whole) } else { self.whole };
        let (zeros, places) = (count(&self.whole[whole.len()..]), count(fraction));
        let whole = without_start(whole);
        let kept = if whole.is_empty() { without_start(fraction) } else { fraction };
        let len = count(whole) + places - count(&fraction[..fraction.len() - kept.len()]);
        let power = if len == 0 { 0 } else { self.exponent + zeros as i64 - places as i64 };
        Significant { parts: [whole, kept], len, power }
    }

    /// The nearest double, which may be infinite.
    pub fn to_f64(self) -> f64 {
        // A tie has at most 768 digits, and the digits that are cut off are not all zero.
        const DECISIVE_DIGITS: usize = 800;
        let number = self.significant();
        let magnitude = (number.power + number.len as i64).clamp(-999, 999);
        let digits: String = number.digits().take(DECISIVE_DIGITS).map(char::from).collect();
        let rest = if number.len > DECISIVE_DIGITS { "1" } else { "" };
        format!("0.{digits}{rest}e{magnitude}").parse().unwrap_or(f64::NAN)
    }

    pub fn value(&self, ctx: &Context, as_double: bool) -> Result<BigRational> {
        if as_double {
            let nearest = self.to_f64();
            if !nearest.is_finite() {
                return Err(Error::Parse("the number is too large for a double".to_owned()));
            }
            return Ok(Dyadic::from_f64(nearest).to_rational());
        }
        let number = self.significant();
        let (mantissa, power) = (number.mantissa(ctx)?, number.power);
        if power == 0 {
            return Ok(mantissa.into());
        }
        let places = power.unsigned_abs();
        let fives = bigint::pow(ctx, &BigInt::from(5), places)?;
        if power > 0 {
            return Ok((bigint::mul(ctx, &mantissa, &fives)? << places).into());
        }
        // The last digit is not 0, so the mantissa shares twos with the denominator, or fives, or neither.
        if number.digits().next_back() == Some(b'5') {
            // A gcd of two long numbers is needed only if they share many fives.
            let few = BigInt::from(5_u64.pow(places.min(27) as u32));
            let mut common = bigint::gcd(ctx, &mantissa, &few)?;
            if common == few {
                common = bigint::gcd(ctx, &mantissa, &fives)?;
            }
            let (numer, denom) =
                (bigint::div_floor(ctx, &mantissa, &common)?.0, bigint::div_floor(ctx, &fives, &common)?.0);
            return Ok(BigRational::new_raw(numer, denom << places));
        }
        let twos = mantissa.trailing_zeros().unwrap_or(0).min(places);
        Ok(BigRational::new_raw(mantissa >> twos, fives << (places - twos)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeros_and_underscores_anywhere_keep_the_value() {
        let (ctx, mut rng) = (Context::new(), fastrand::Rng::with_seed(1));
        for _ in 0..3000 {
            let [whole, fraction] = [1, 0].map(|least| {
                let count = rng.usize(least..4);
                let groups = (0..count).map(|_| ["0", "00", "5", "20", "025", "7"][rng.usize(..6)]);
                groups.collect::<Vec<_>>().join(if rng.bool() { "_" } else { "" })
            });
            let exponent = rng.i32(-4..4);
            let text = format!("{whole}.{fraction}e{exponent}");
            let digits: BigInt = format!("{whole}{fraction}").replace('_', "").parse().unwrap();
            let scale =
                BigRational::from(BigInt::from(10)).pow(exponent - fraction.replace('_', "").len() as i32);
            let numeral = Numeral::scan(text.as_bytes()).unwrap();
            assert_eq!(numeral.value(&ctx, false).unwrap().into_raw(), (scale * digits).into_raw(), "{text}");
            assert_eq!(Ok(numeral.to_f64()), text.replace('_', "").parse(), "{text}");
        }
    }
}
