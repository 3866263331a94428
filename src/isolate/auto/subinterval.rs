//! Verdicts on adjacent subintervals, and how they merge into isolating intervals.
//!
//! Every stage subdivides from left to right, and only a point whose sign is certain becomes an end. So a root
//! on a bisection point needs no exact evaluation: the subintervals on its two sides merge.

use super::endpoint::DyadicEndpoint;

/// A proved bound on the roots in a closed subinterval, counted with multiplicity. The values add up as bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    NoRoot = 0,
    AtMostOne = 1,
    Undecided = 3,
}

/// A closed interval with ends of type `P`. A sign is 0 where it is not known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subinterval<P> {
    pub lo: P,
    pub hi: P,
    pub sign_lo: i8,
    pub sign_hi: i8,
    pub verdict: Verdict,
}

impl<P> Subinterval<P> {
    #[inline]
    pub fn map<Q>(self, convert: impl Fn(P) -> Q) -> Subinterval<Q> {
        let Self { lo, hi, sign_lo, sign_hi, verdict } = self;
        Subinterval { lo: convert(lo), hi: convert(hi), sign_lo, sign_hi, verdict }
    }

    /// The same interval, read from right to left.
    pub fn reversed(self) -> Self {
        Self { lo: self.hi, hi: self.lo, sign_lo: self.sign_hi, sign_hi: self.sign_lo, verdict: self.verdict }
    }

    #[inline]
    pub fn changes_sign(&self) -> bool {
        self.sign_lo * self.sign_hi < 0
    }

    #[inline]
    pub fn is_undecided(&self) -> bool {
        self.verdict == Verdict::Undecided
    }
}

impl Subinterval<DyadicEndpoint> {
    /// The part within `whole`, unless that is at most a point.
    pub fn cut_to(mut self, whole: &Self) -> Option<Self> {
        if self.hi.at <= whole.lo.at || self.lo.at >= whole.hi.at {
            return None;
        }
        if self.lo.at <= whole.lo.at {
            (self.lo, self.sign_lo) = (whole.lo.clone(), whole.sign_lo);
        }
        if self.hi.at >= whole.hi.at {
            (self.hi, self.sign_hi) = (whole.hi.clone(), whole.sign_hi);
        }
        Some(self)
    }
}

/// Merges adjacent subintervals. Each interval that it emits is undecided, or else changes sign and holds one
/// simple root. No root lies between them.
pub(super) struct Merger<P> {
    /// The last point of known sign, or else the first point.
    start: Option<(P, i8)>,
    /// The last point, if its sign is not known.
    unsigned_end: Option<P>,
    /// A bound on the number of roots since `start`; 3 and more stand for any number.
    most_roots: u8,
}

impl<P: Clone> Merger<P> {
    #[inline]
    pub fn new() -> Self {
        Self { start: None, unsigned_end: None, most_roots: 0 }
    }

    /// Adds the subinterval that starts where the last one ended.
    #[inline]
    pub fn push(&mut self, next: Subinterval<P>, mut emit: impl FnMut(Subinterval<P>)) {
        if self.start.is_none() || self.unsigned_end.is_some() && next.sign_lo != 0 {
            self.close(next.lo, next.sign_lo, &mut emit);
        }
        self.most_roots = self.most_roots.saturating_add(next.verdict as u8);
        if next.sign_hi == 0 {
            self.unsigned_end = Some(next.hi);
        } else {
            self.close(next.hi, next.sign_hi, &mut emit);
        }
    }

    #[inline]
    pub fn finish(mut self, mut emit: impl FnMut(Subinterval<P>)) {
        if let Some(end) = self.unsigned_end.take() {
            self.close(end, 0, &mut emit);
        }
    }

    /// Ends the current interval at `hi`. It has an odd number of roots exactly if the sign changes. That settles a
    /// bound of 1, and a bound of 2 if the sign does change.
    #[inline]
    fn close(&mut self, hi: P, sign_hi: i8, emit: &mut impl FnMut(Subinterval<P>)) {
        self.unsigned_end = None;
        let most_roots = std::mem::take(&mut self.most_roots);
        let Some((lo, sign_lo)) = self.start.replace((hi.clone(), sign_hi)) else { return };
        let verdict = match (most_roots, sign_lo * sign_hi) {
            (0, _) | (1, 1) => return,
            (1 | 2, -1) => Verdict::AtMostOne,
            _ => Verdict::Undecided,
        };
        emit(Subinterval { lo, hi, sign_lo, sign_hi, verdict });
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::{AtMostOne, NoRoot, Undecided};
    use super::*;

    #[test]
    fn parity_settles_only_what_it_can() {
        for (verdicts, signs, expected) in [
            ([AtMostOne, AtMostOne], [1, 0, -1], vec![AtMostOne]),
            ([AtMostOne, AtMostOne], [1, 0, 1], vec![Undecided]),
            ([AtMostOne, AtMostOne], [1, -1, 1], vec![AtMostOne; 2]),
            ([NoRoot, AtMostOne], [1, 1, 1], vec![]),
            ([NoRoot, AtMostOne], [1, 1, 0], vec![Undecided]),
            ([Undecided, AtMostOne], [1, 0, -1], vec![Undecided]),
        ] {
            let (mut merger, mut intervals) = (Merger::new(), Vec::new());
            for (i, verdict) in verdicts.into_iter().enumerate() {
                let next =
                    Subinterval { lo: i, hi: i + 1, sign_lo: signs[i], sign_hi: signs[i + 1], verdict };
                merger.push(next, |interval| intervals.push(interval.verdict));
            }
            merger.finish(|interval| intervals.push(interval.verdict));
            assert_eq!(intervals, expected);
        }
    }
}
