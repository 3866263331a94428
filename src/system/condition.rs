//! Keeping the points that satisfy a condition.

use super::Points;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::text::{Expression, Logic};

impl Points {
    /// The points at which a condition holds: comparisons in the variables, joined by `and`, `or` and `not`. They may
    /// hold quotients, radicals and absolute values. A point at which any of them has no value is left out.
    pub fn satisfying(&self, ctx: &Context, condition: &Expression) -> Result<Self> {
        ctx.call(|| {
            let condition = condition.in_variables(ctx, &self.variables)?;
            let steps = condition.condition()?;
            let mut held =
                ctx.hold("the condition", self.bytes() + 4.0 * size_of_val(steps.as_slice()) as f64)?;
            // A polynomial has a quicker test for zero than arithmetic on its coordinates gives.
            let mut polys = Vec::new();
            for step in &steps {
                let Logic::Compare(side, _) = step else { continue };
                polys.push(match side.to_mpoly(ctx, self.variables.clone()) {
                    Ok(poly) => held.add(4.0 * poly.bytes()).map(|()| Some(poly))?,
                    Err(Error::Parse(_)) => None,
                    Err(error) => return Err(error),
                });
            }
            let mut points = Vec::new();
            'points: for point in &self.points {
                let (mut stack, mut polys) = (Vec::<bool>::new(), polys.iter());
                for step in &steps {
                    ctx.tick()?;
                    let mut pop = || stack.pop().expect("the parser counted the operands");
                    let holds = match *step {
                        Logic::Compare(side, relation) => relation.holds(match polys.next() {
                            Some(Some(poly)) => poly.sign_at(ctx, point)?,
                            _ => match side.value_at(ctx, &self.variables, point) {
                                Err(Error::Domain(_)) => continue 'points,
                                value => value?.sign(ctx)?,
                            },
                        }),
                        Logic::And => pop() & pop(),
                        Logic::Or => pop() | pop(),
                        Logic::Not => !pop(),
                    };
                    stack.push(holds);
                }
                points.extend((stack == [true]).then(|| point.clone()));
            }
            Ok(Self { variables: self.variables.clone(), points })
        })
    }
}
