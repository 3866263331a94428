//! Sorting that answers to the context.

use super::Context;
use crate::error::Result;

impl Context {
    /// Sorts `items`, whose chunks of `run` are each sorted already. Equal items keep their order.
    pub(crate) fn merge_runs<T: Copy>(
        &self,
        items: &mut [T],
        mut run: usize,
        mut is_less: impl FnMut(&T, &T) -> Result<bool>,
    ) -> Result<()> {
        let mut left = Vec::new();
        while run < items.len() {
            for pair in items.chunks_mut(2 * run).filter(|pair| pair.len() > run) {
                left.clear();
                left.extend_from_slice(&pair[..run]);
                let mut next = run;
                for (taken, item) in left.iter().enumerate() {
                    while next < pair.len() && self.tick().and(is_less(&pair[next], item))? {
                        pair[taken + next - run] = pair[next];
                        next += 1;
                    }
                    self.tick()?;
                    pair[taken + next - run] = *item;
                }
            }
            run *= 2;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (len, run) in (0..70).flat_map(|len| [(len, 1), (len, 5)]) {
            let mut items: Vec<_> = (0..len).map(|place| (rng.u8(..9), place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            items.chunks_mut(run).for_each(|chunk| chunk.sort_by_key(|item| item.0));
            Context::new().merge_runs(&mut items, run, |a, b| Ok(a.0 < b.0)).unwrap();
            assert_eq!(items, expected);
        }
    }
}
