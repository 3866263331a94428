//! Variations with a parameter, and the lowering of Descartes' bound (André 1885).

use std::ops::Bound;

use fastrand::Rng;
use sturm::{Context, Error, ParametricPoly, Pieces, Poly, Real};

use super::planted::{Planted, gappy, polys, range};
use crate::common::{parametric, poly, real};

const NO_13: &str = "x^7 + (5 - a)x^6 + (a - 1)x^5 + (3 - a)x^3 + (a - 2)x^2 + (8 + a)x + 6 - a";
const NO_25: &str = "x^6 + 99x^5 + (a^3 - 22a^2 + 152a - 320)x^4 + (a^3 - 9a^2 + 23a - 15)x^3 + (7 + 6a - a^2)x^2 + (a^2 - 2a)x + 11";
const NO_33: &str = "x^6 - x^5 + 2x^4 - 5x^3 + 15x^2 - 50x + 300";
const NO_34: &str = "x^9 + x^8 - 2x^7 - 5x^6 + 16x^5 + 35x^4 - x^3 - 35x^2 + 6x + 315";

fn written(pieces: &Pieces<usize>) -> String {
    let end = |bound: &Bound<Real>, [closed, open]: [char; 2]| match bound {
        Bound::Included(x) => (closed, x.to_text(&Context::new()).unwrap()),
        Bound::Excluded(x) => (open, x.to_text(&Context::new()).unwrap()),
        Bound::Unbounded => (open, "inf".to_owned()),
    };
    let texts = pieces.as_slice().iter().map(|piece| {
        let (lo, hi) = (end(&piece.lo, ['[', '(']), end(&piece.hi, [']', ')']));
        format!("{}{},{}{}:{}", lo.0, lo.1, hi.1, hi.0, piece.value)
    });
    texts.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_papers_step_functions() {
    for (text, expected) in [
        (NO_13, "(0,1):4 [1,2):2 [2,3]:0 (3,5]:2 (5,6]:4 (6,inf):5"),
        ("(x^7 + x^6 - 2x^5 - 3x^4 + x^3 + x^2 - 5x - 11)(x^2 + a)", "(0,1/2):3 [1/2,5]:1 (5,inf):3"),
        (NO_25, "(0,2):4 [2,5):2 [5,7]:0 (7,8]:2 (8,10):4 [10,inf):2"),
        (
            "(x^5 - 3x^4 + 2x^3 - 4x^2 - 6x + 88)(x^2 + a*x + a^2)",
            "(0,1):4 [1,2]:2 (2,3):4 [3,4]:2 (4,inf):4",
        ),
        (&format!("({NO_33})(x + 1)(x + 3)(x + a)"), "(0,5):2 [5,29]:0 (29,inf):2"),
        (&format!("({NO_34})(x^2 + a)"), "(0,1):4 [1,5):2 [5,6]:0 (6,7]:2 (7,inf):4"),
    ] {
        assert_eq!(written(&parametric(text).variations(&Context::new()).unwrap()), expected);
    }
}

#[test]
fn the_four_problems_of_no_14() {
    let (ctx, f) = (Context::new(), parametric(NO_13));
    let pieces = f.variations(&ctx).unwrap();
    assert_eq!(["1/100", "4", "3", "-9"].map(|at| f.variations_at(&ctx, &real(at)).unwrap()), [4, 2, 0, 4]);
    assert_eq!(written(&pieces.with_value(&2)), "[1,2):2 (3,5]:2");
    assert_eq!(written(&pieces.with_value(&3)), "");
    assert_eq!(written(&pieces.with_value(pieces.least().unwrap())), "[2,3]:0");
    assert_eq!(written(&pieces.with_value(pieces.greatest().unwrap())), "(6,inf):5");
}

#[test]
fn pieces_are_right_at_shared_irrational_and_even_breakpoints() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1885));
    let between = ["1/100", "1/2", "6/5", "71/50", "3/2", "3", "1000"].map(real);
    for len in (1..7).cycle().take(60) {
        let planted: Vec<_> = (0..len).map(|_| Planted::new(&mut rng)).collect();
        let f = ParametricPoly::new(planted.iter().flat_map(|each| [poly("0"), each.poly.clone()]).collect());
        let pieces = f.variations(&ctx).unwrap();
        for at in planted[0].sites[5..].iter().map(|site| &site.0).chain(&between) {
            assert_eq!(pieces.value_at(&ctx, at).unwrap(), Some(&f.variations_at(&ctx, at).unwrap()));
        }
        assert_eq!(pieces.value_at(&ctx, &real("0")).unwrap(), None);
        assert!(pieces.as_slice().windows(2).all(|pair| pair[0].value != pair[1].value));
    }
}

/// Theorem II, read off the drawing: the change in the variations at the height of the chosen horizontal.
fn change_in_the_drawing(svg: &str) -> i64 {
    let number = |line: &str, name: &str| -> f64 {
        line.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
    };
    let lines = || svg.lines().filter(|line| line.starts_with("<line"));
    let height = number(lines().find(|line| line.contains("stroke-width=\"1.5\"")).unwrap(), "y1");
    let mut systems = std::collections::BTreeMap::new();
    for line in lines().filter(|line| line.contains("stroke-width=\"2")) {
        if (number(line, "y1") < height) != (number(line, "y2") < height) {
            let system = systems.entry(number(line, "x1") as i64).or_insert(0);
            *system = if line.contains("dasharray") { -1 } else { 1 } - *system;
        }
    }
    systems.values().sum()
}

#[test]
fn the_diagram_bears_out_theorem_ii() {
    let ctx = Context::new();
    let awkward = "x^3 + (a^2 - 2)^2*(a - 3)x^2 - (1000a - 1)(a - 3)^3*x + 1";
    for text in [NO_13, NO_25, awkward] {
        let f = parametric(text);
        let initial = f.variations_at(&ctx, &real("1/10^6")).unwrap() as i64;
        for at in (0..12).map(|whole| real(&format!("{whole} + 1/2"))) {
            let svg = f.variations_svg(&ctx, std::slice::from_ref(&at)).unwrap();
            assert_eq!(initial + change_in_the_drawing(&svg), f.variations_at(&ctx, &at).unwrap() as i64);
        }
    }
    // One cross is the key's.
    assert_eq!(parametric(awkward).variations_svg(&ctx, &[]).unwrap().matches("<path").count(), 2);
    for text in ["1", "a", "x + a", "x - 10^400*a + 1", "x*(a - 10^400)"] {
        let svg = parametric(text).variations_svg(&ctx, &[real("-1")]).unwrap();
        assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"), "{text}");
    }
    assert!(matches!(parametric("0").variations(&ctx), Err(Error::Domain(_))));
}

#[test]
fn the_lowerings_of_nos_33_and_34() {
    let ctx = Context::new();
    let (first, second) =
        (poly(NO_33).lower_descartes(&ctx).unwrap(), poly(NO_34).lower_descartes(&ctx).unwrap());
    assert_eq!((first.descartes, first.bound, second.descartes, second.bound), (6, 0, 4, 0));
    assert_eq!(second.multipliers, polys(&["x^2 + 5"]));
    assert_eq!(poly("x^2 - x + 1").lower_descartes(&ctx).unwrap().multipliers, polys(&["x + 1"]));
    assert!(matches!(poly("0").lower_descartes(&ctx), Err(Error::Domain(_))));
}

#[test]
fn the_multipliers_prove_the_bound_and_no_further_one_lowers_it() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(31));
    let mut lowered = 0;
    for degree in (2..12).cycle().take(200) {
        let p = match rng.u8(0..4) {
            0 => Planted::new(&mut rng).poly,
            1 => gappy(&mut rng, degree),
            _ => Poly::from_i64(&ctx, &(0..=degree).map(|_| 2 * rng.i64(-9..9) + 1).collect::<Vec<_>>())
                .unwrap(),
        };
        let lowering = p.lower_descartes(&ctx).unwrap();
        let mut product = p.clone();
        for multiplier in &lowering.multipliers {
            let h = multiplier.degree().unwrap();
            let alpha = multiplier.sub(&ctx, &poly(&format!("x^{h}"))).unwrap();
            assert_eq!((alpha.degree(), alpha.sign_at(&ctx, &real("0")).unwrap()), (Some(0), 1));
            let next: Poly = product.mul(&ctx, multiplier).unwrap();
            assert!(next.descartes_count_bound().unwrap() < product.descartes_count_bound().unwrap());
            product = next;
        }
        let count = p.count_roots_with_multiplicity(&ctx, range("(0, inf)")).unwrap();
        assert_eq!(
            (lowering.descartes, lowering.bound),
            (p.descartes_count_bound().unwrap(), product.descartes_count_bound().unwrap())
        );
        assert!(lowering.bound >= count && (lowering.bound - count).is_multiple_of(2));
        lowered += usize::from(lowering.bound < lowering.descartes);
        for h in (1..=p.degree().unwrap()).filter(|_| lowering.bound > count) {
            let further = parametric(&format!("({})(x^{h} + a)", product.to_text(&ctx).unwrap()));
            assert!(further.variations(&ctx).unwrap().least() >= Some(&lowering.bound), "{p:?}");
        }
    }
    assert!(lowered > 30);
}
