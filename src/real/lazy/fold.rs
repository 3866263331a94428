//! One pass over an expression, from its leaves up. It has no recursion, visits a shared node once, and frees each
//! value after its last use.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::Node;
use crate::context::Context;
use crate::error::Result;

pub(super) type Values<T> = SmallVec<[T; 2]>;

/// An arithmetic in which an expression is evaluated.
pub(super) trait Pass {
    type Value: Clone;

    /// About how many bytes a value holds.
    fn bytes(value: &Self::Value) -> f64;

    /// A value that makes the node's operands needless.
    fn known(&mut self, node: &Arc<Node>) -> Result<Option<Self::Value>>;

    /// The node's value, or `None` to give up. `is_shared` tells whether something outside this expression holds
    /// the node, and so may ask for it again.
    fn step(
        &mut self,
        node: &Arc<Node>,
        operands: Values<Self::Value>,
        is_shared: bool,
    ) -> Result<Option<Self::Value>>;
}

struct Slot<'a, T> {
    node: &'a Arc<Node>,
    /// Where the slots of its operands are listed.
    operands: Range<usize>,
    /// The steps still to come that need its value.
    uses: usize,
    value: Option<T>,
}

/// The value of the expression, unless a step gave up.
pub(super) fn fold<P: Pass>(ctx: &Context, top: &Arc<Node>, pass: &mut P) -> Result<Option<P::Value>> {
    if let Some(value) = pass.known(top)? {
        return Ok(Some(value));
    }
    let mut held = ctx.hold("evaluating a number", 0.0)?;
    let (mut slots, mut edges) = (Vec::<Slot<'_, P::Value>>::new(), Vec::new());
    let mut slot_of = HashMap::new();
    // Each node on the path from the top, with the number of its operands that have been entered.
    let (mut path, mut finished) = (vec![(top, 0)], Vec::<usize>::new());
    while let Some((node, entered)) = path.pop() {
        ctx.tick()?;
        // A node with one owner has one parent, so it cannot come up again.
        let may_recur = Arc::strong_count(node) > 1;
        if entered == 0
            && may_recur
            && let Some(&slot) = slot_of.get(&Arc::as_ptr(node))
        {
            finished.push(slot);
            continue;
        }
        let value = if entered == 0 && !path.is_empty() { pass.known(node)? } else { None };
        if value.is_none()
            && let Some(operand) = node.operands.get(entered)
        {
            // The path and the lists grow by doubling.
            held.add(2.0 * (size_of::<Slot<'_, P::Value>>() + 6 * size_of::<usize>()) as f64)?;
            path.extend([(node, entered + 1), (operand, 0)]);
            continue;
        }
        held.add(value.as_ref().map_or(0.0, P::bytes))?;
        let start = edges.len();
        for slot in finished.drain(finished.len() - entered..) {
            slots[slot].uses += 1;
            edges.push(slot);
        }
        if may_recur && !path.is_empty() {
            slot_of.insert(Arc::as_ptr(node), slots.len());
        }
        finished.push(slots.len());
        slots.push(Slot { node, operands: start..edges.len(), uses: 0, value });
    }
    drop(slot_of);

    for i in 0..slots.len() {
        if slots[i].value.is_some() {
            continue;
        }
        ctx.tick()?;
        let (mut operands, mut freed) = (Values::new(), 0.0);
        for &operand in &edges[slots[i].operands.clone()] {
            let slot = &mut slots[operand];
            slot.uses -= 1;
            let value = if slot.uses == 0 { slot.value.take() } else { slot.value.clone() };
            let value = value.expect("operands come before their uses");
            freed += if slot.uses == 0 { P::bytes(&value) } else { 0.0 };
            operands.push(value);
        }
        let Slot { node, uses, .. } = slots[i];
        let Some(value) = pass.step(node, operands, Arc::strong_count(node) > uses)? else { return Ok(None) };
        held.add(P::bytes(&value) - freed)?;
        slots[i].value = Some(value);
    }
    Ok(slots.pop().and_then(|slot| slot.value))
}
