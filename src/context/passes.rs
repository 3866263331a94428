//! Long passes over memory. Fresh pages cost up to milliseconds a megabyte, so even a copy must check as it goes.

use std::ops::Range;

use super::Context;
use crate::error::Result;

/// The most that a pass covers between two checks.
const STRETCH_BYTES: usize = 1 << 20;

impl Context {
    /// For each item of a pass that copies or adds numbers, where this one has `bits`.
    #[inline]
    pub(crate) fn pass_over(&self, bits: u64) -> Result<()> {
        // 256 ticks on shorter items make no more than a stretch.
        if bits / 8 < STRETCH_BYTES as u64 / 256 { self.tick() } else { self.check_out_of_line() }
    }

    /// `len` copies of a value that owns no memory.
    #[inline]
    pub(crate) fn filled<T: Clone>(&self, value: T, len: usize) -> Result<Vec<T>> {
        let mut items = Vec::with_capacity(len);
        self.lengthen(&mut items, len, value).map(|()| items)
    }

    /// Adds copies of a value that owns no memory, until there are `len` items.
    #[inline]
    pub(crate) fn lengthen<T: Clone>(&self, items: &mut Vec<T>, len: usize, value: T) -> Result<()> {
        let stretch = STRETCH_BYTES / size_of::<T>();
        while len > items.len() + stretch {
            items.resize(items.len() + stretch, value.clone());
            self.check()?;
        }
        items.resize(len, value);
        Ok(())
    }

    /// Runs `step` on the ranges that cut a pass over `len` words into stretches.
    #[inline]
    pub(crate) fn in_stretches(&self, len: usize, mut step: impl FnMut(Range<usize>)) -> Result<()> {
        for start in (0..len).step_by(STRETCH_BYTES / 8) {
            if start > 0 {
                self.check()?;
            }
            step(start..len.min(start + STRETCH_BYTES / 8));
        }
        Ok(())
    }

    /// A copy of the text, if there is room for one.
    #[inline]
    pub(crate) fn copy_text(&self, mut text: &str) -> Result<String> {
        self.reserve("the text", text.len() as f64)?;
        let mut copy = String::with_capacity(text.len());
        while text.len() > STRETCH_BYTES {
            let (stretch, rest) = text.split_at(text.floor_char_boundary(STRETCH_BYTES));
            copy.push_str(stretch);
            text = rest;
            self.check()?;
        }
        Ok(copy + text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    #[test]
    fn long_passes_are_complete_or_cancelled() {
        let (ctx, text) = (Context::new(), "−".repeat(STRETCH_BYTES));
        for len in [0, 1, STRETCH_BYTES / 8, STRETCH_BYTES / 4 + 1] {
            assert!(ctx.filled(7_u64, len) == Ok(vec![7; len]));
            let mut places = Vec::new();
            ctx.in_stretches(len, |range| places.extend(range)).unwrap();
            assert!(places.into_iter().eq(0..len));
            assert!(ctx.copy_text(&text[..9 * len]).as_deref() == Ok(&text[..9 * len]));
        }
        ctx.canceller().cancel();
        assert_eq!(ctx.filled(7_u64, STRETCH_BYTES).err(), Some(Error::Cancelled));
        assert_eq!(ctx.pass_over(STRETCH_BYTES as u64), Err(Error::Cancelled));
    }
}
