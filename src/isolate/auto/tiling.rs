//! From verdicts on adjacent pieces of the line to isolating intervals and doubts.
//!
//! Every tier covers an interval from left to right, and only points whose sign is certain become ends. So
//! a root on a bisection point needs no exact evaluation: the pieces on its two sides merge.

/// What is proved about the roots in a closed piece, counted with multiplicity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Clear = 0,
    AtMostOne = 1,
    Unknown = 3,
}

/// A piece of the line. A sign is 0 where it is not known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<P> {
    pub lo: P,
    pub hi: P,
    pub sign_lo: i8,
    pub sign_hi: i8,
    pub verdict: Verdict,
}

impl<P> Piece<P> {
    #[inline]
    pub fn map<Q>(self, convert: impl Fn(P) -> Q) -> Piece<Q> {
        let Self { lo, hi, sign_lo, sign_hi, verdict } = self;
        Piece { lo: convert(lo), hi: convert(hi), sign_lo, sign_hi, verdict }
    }

    /// The same piece, read from right to left.
    pub fn reversed(self) -> Self {
        Self { lo: self.hi, hi: self.lo, sign_lo: self.sign_hi, sign_hi: self.sign_lo, verdict: self.verdict }
    }

    #[inline]
    pub fn changes_sign(&self) -> bool {
        self.sign_lo * self.sign_hi < 0
    }

    #[inline]
    pub fn is_doubt(&self) -> bool {
        self.verdict == Verdict::Unknown
    }
}

/// Joins pieces into spans. A span is a doubt, or it changes sign and holds one simple root. There is no
/// root between spans.
pub(super) struct Tiling<P> {
    /// The last point of known sign, or else the first point.
    anchor: Option<(P, i8)>,
    /// The last point, if its sign is not known.
    loose_end: Option<P>,
    /// A bound on the number of roots since the anchor; 3 and more stand for any number.
    most: u8,
}

impl<P: Clone> Tiling<P> {
    #[inline]
    pub fn new() -> Self {
        Self { anchor: None, loose_end: None, most: 0 }
    }

    /// Adds the piece that starts where the last one ended.
    #[inline]
    pub fn push(&mut self, piece: Piece<P>, mut emit: impl FnMut(Piece<P>)) {
        if self.anchor.is_none() || self.loose_end.is_some() && piece.sign_lo != 0 {
            self.close(piece.lo, piece.sign_lo, &mut emit);
        }
        self.most = self.most.saturating_add(piece.verdict as u8);
        if piece.sign_hi == 0 {
            self.loose_end = Some(piece.hi);
        } else {
            self.close(piece.hi, piece.sign_hi, &mut emit);
        }
    }

    #[inline]
    pub fn finish(mut self, mut emit: impl FnMut(Piece<P>)) {
        if let Some(end) = self.loose_end.take() {
            self.close(end, 0, &mut emit);
        }
    }

    /// The number of roots is odd exactly if the sign changes, which settles a bound of 1, and a bound of 2
    /// with a change.
    #[inline]
    fn close(&mut self, hi: P, sign_hi: i8, emit: &mut impl FnMut(Piece<P>)) {
        self.loose_end = None;
        let most = std::mem::take(&mut self.most);
        let Some((lo, sign_lo)) = self.anchor.replace((hi.clone(), sign_hi)) else { return };
        let verdict = match (most, sign_lo * sign_hi) {
            (0, _) | (1, 1) => return,
            (1 | 2, -1) => Verdict::AtMostOne,
            _ => Verdict::Unknown,
        };
        emit(Piece { lo, hi, sign_lo, sign_hi, verdict });
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::{AtMostOne, Clear, Unknown};
    use super::*;

    #[test]
    fn parity_settles_only_what_it_can() {
        for (verdicts, signs, expected) in [
            ([AtMostOne, AtMostOne], [1, 0, -1], vec![AtMostOne]),
            ([AtMostOne, AtMostOne], [1, 0, 1], vec![Unknown]),
            ([AtMostOne, AtMostOne], [1, -1, 1], vec![AtMostOne; 2]),
            ([Clear, AtMostOne], [1, 1, 1], vec![]),
            ([Clear, AtMostOne], [1, 1, 0], vec![Unknown]),
            ([Unknown, AtMostOne], [1, 0, -1], vec![Unknown]),
        ] {
            let (mut tiling, mut spans) = (Tiling::new(), Vec::new());
            for (i, verdict) in verdicts.into_iter().enumerate() {
                let piece = Piece { lo: i, hi: i + 1, sign_lo: signs[i], sign_hi: signs[i + 1], verdict };
                tiling.push(piece, |span| spans.push(span.verdict));
            }
            tiling.finish(|span| spans.push(span.verdict));
            assert_eq!(spans, expected);
        }
    }
}
