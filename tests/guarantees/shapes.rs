//! Heavy inputs of many shapes.

use std::fmt::Write;

use crate::inputs::Shape;

fn joined(count: usize, separator: &str, mut part: impl FnMut(usize) -> String) -> String {
    (1..count).fold(part(0), |mut text, i| {
        write!(text, "{separator}{}", part(i)).unwrap();
        text
    })
}

/// A polynomial with seeded coefficients of so many digits.
fn random(seed: u64, degree: usize, digits: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    joined(degree + 1, " ", |power| {
        let sign = if random.bool() { '+' } else { '-' };
        let coefficient: String = (0..digits).map(|_| random.char('1'..='9')).collect();
        format!("{sign} {coefficient}x^{power}")
    })
}

macro_rules! shape {
    ($($name:literal: $value:expr),* $(,)?) => { vec![$(($name, $value.to_string())),*] };
}

/// A name, and inputs that take about the given number of bytes, or whose answers do.
pub type Family = (&'static str, fn(usize) -> Shape);

fn dense_degree(bytes: usize) -> usize {
    bytes / 32
}

/// The degree at which coefficients have about as many bits.
fn side(bytes: usize) -> usize {
    (4 * bytes).isqrt()
}

fn long_fraction(bytes: usize) -> String {
    format!("(3^{} + 2)/(5^{} + 2)", bytes * 2, (bytes as f64 * 2.0 * 3_f64.log(5.0)) as usize)
}

pub const FAMILIES: &[Family] = &[
    ("dense", |n| shape!["poly text": random(1, dense_degree(n), 2)]),
    (
        "dense pair",
        |n| shape!["poly text": random(1, dense_degree(n) / 2, 2), "other poly text": random(2, dense_degree(n) / 4, 2)],
    ),
    (
        "sparse",
        |n| shape!["poly text": format!("x^{} - 7x^{} + 3x - 1", dense_degree(n), dense_degree(n) / 3)],
    ),
    (
        "binomial",
        |n| shape!["poly text": format!("x^{} - 1", dense_degree(n)), "lo text": "-2", "hi text": "2"],
    ),
    ("long coefficients", |n| {
        shape![
            "poly text": format!("3^{n}*x^4 - 5^{n}*x^3 + (7^{} + 1)*x - 3^{n} - 2", n / 2),
            "other poly text": format!("7^{}*x^2 - 3^{n}*x - 1", n / 2),
        ]
    }),
    (
        "square",
        |n| shape!["poly text": random(3, side(n), side(n) / 2), "other poly text": random(4, side(n) / 2, 9)],
    ),
    (
        "lopsided",
        |n| shape!["poly text": format!("3^{}*x^{} + 1 {}", 2 * n, side(n) / 8, random(5, side(n) / 4, 1))],
    ),
    ("fractions", |n| shape!["poly text": joined(side(n), " - ", |k| format!("x^{k}/{}", k + 1))]),
    ("all real", |n| shape!["poly text": joined(side(n / 5), "*", |k| format!("(x - {k})"))]),
    (
        "repeated",
        |n| shape!["poly text": format!("(x^2 - 2)^{0}*(x^3 - x - 1)^{1}", side(n) / 4, side(n) / 5)],
    ),
    ("clustered", |n| shape!["poly text": format!("x^{} - 2*(3^{}*x - 1)^2", side(n) / 4, side(n))]),
    ("grid of pairs", |n| shape!["poly text": joined(side(n / 20), "*", |k| format!("(x - {k})^2")) + " - 1"]),
    ("long point", |n| {
        let near = format!("{} + 1/7", long_fraction(n / 2));
        shape!["real text": long_fraction(n), "rational text": long_fraction(n), "other real text": near]
    }),
    (
        "long ends",
        |n| shape!["lo text": format!("-{}", long_fraction(n)), "hi text": format!("3^{}", 2 * n), "poly text": random(6, 40, 2)],
    ),
    (
        "close numbers",
        |n| shape!["real text": format!("sqrt(2 + 1/3^{n})"), "other real text": format!("sqrt(2 + 1/5^{n})")],
    ),
    ("deep numbers", |n| {
        let root = |degree| format!("root(x^{degree} - 3x - 1, 1)");
        shape!["real text": root(side(n) | 1), "other real text": root(side(n) / 2)]
    }),
    ("digits", |n| shape!["digits": n, "number": n]),
    ("terms", |n| shape!["digits": side(n), "number": side(n), "degree": 3]),
    ("letters", |n| {
        let power = (n as f64).powf(0.25) as usize;
        shape!["literal text": format!("(x + p + q + r)^{power} + p*x - 1"), "degree": 2]
    }),
    ("literal degree", |n| shape!["literal text": format!("p*x^{} + q^{}*x - 1", n / 128, n / 128)]),
    (
        "parameter",
        |n| shape!["parametric text": format!("(x + a + 1)^{} + a*x - 3", (n as f64).cbrt() as usize)],
    ),
    (
        "parameter degree",
        |n| shape!["parametric text": format!("x^{0} + (a^{0} - 2)*x^2 - a*x + 3", dense_degree(n) / 4)],
    ),
    ("curves", |n| {
        let degree = (n / 100).isqrt();
        let curve = |seed: usize| {
            let row = |k: usize| format!("y^{k}*({})", random((seed + k) as u64, degree - k, 2));
            joined(degree + 1, " + ", row)
        };
        shape!["mpoly text": curve(0), "other mpoly text": curve(1000)]
    }),
    ("sparse curves", |n| {
        let degree = dense_degree(n) / 4;
        shape!["mpoly text": format!("x^{degree}*y + y^{degree} - 3x - 1"), "other mpoly text": format!("y^{}*x - x^2 + 2", degree / 3)]
    }),
    ("long curves", |n| {
        let curve = format!("3^{n}*x^2 + 5^{}*y^2 - 7^{}*x*y - 3^{n}", n / 2, n / 4);
        shape!["mpoly text": curve, "other mpoly text": format!("{curve} + (x - y)^2")]
    }),
    ("radicals", |n| {
        let root = |k: usize| format!("sqrt({})", [2, 3, 5, 7, 11, 13, 17, 19, 23][k % 9]);
        let count = n.ilog2() as usize / 2;
        shape![
            "algebraic text": joined(count, " - ", |k| format!("{}*x^{k}", root(k))),
            "condition": joined(dense_degree(n), " or ", |k| format!("{k}x^2 = 2")),
            "interval text": format!("[0, {}]", joined(2 * count, " + ", root)),
        ]
    }),
    ("algebraic degree", |n| shape!["algebraic text": format!("x^{} - sqrt(2)*x - 1", dense_degree(n) / 8)]),
    ("quotients", |n| {
let sum = joined(dense_degree(n), " + ", |k| format!("1/(x - {k})"));
shape!["algebraic text": sum, "condition": format!("{sum} > 1")]
}),
("absolute values", |n| {
let sum = joined(dense_degree(n), " + ", |k| format!("abs(x^2 - {k})"));
shape!["condition": format!("{sum} < 5 and {}x{} > 0", "abs(1 - ".repeat(n / 64), ")".repeat(n / 64))]
}),
("nested", |n| {
        let nested = format!("{}x{}", "-(".repeat(n / 64), " + 1)".repeat(n / 64));
        shape![
            "literal text": nested,
            "parametric text": nested,
            "algebraic text": nested,
            "condition": format!("{}x > 0{}", "not (".repeat(n / 64), ")".repeat(n / 64)),
            "interval text": format!("[0, {}2{}]", "sqrt(".repeat(n / 64), ")".repeat(n / 64)),
            "file": nested,
        ]
    }),
    ("waiting terms", |n| {
        let sum = format!("{}x{}", joined(64, "", |k| format!("3^{}*x^{k} + (", n / 12)), ")".repeat(64));
        let product = format!("{}2{}", format!("3^{} / (", n / 12).repeat(64), ")".repeat(64));
        shape![
            "literal text": sum,
            "parametric text": sum,
            "algebraic text": sum,
            "condition": joined(64, " or ", |k| format!("x = 3^{} + {k}", n / 12)),
            "interval text": format!("[0, {product}]"),
        ]
    }),
    ("lines", |n| shape!["file": "x-1\n".repeat(n / 4), "title": "<".repeat(n)]),
    ("table", |n| shape!["file": format!("c0,c1\n{}", "1,2\n".repeat(n / 4))]),
    ("long line", |n| shape!["file": "7".repeat(n), "coefficient": "7".repeat(n / 4), "limbs": n / 32]),
    ("long number", |n| {
        let number = "7".repeat(n / 2);
        shape!["interval text": format!("[0, {number}]"), "condition": format!("x > 0.{number}")]
    }),
    ("long arrays", |n| shape!["len": dense_degree(n), "doubles": "-5.5 2.1 0.3 -1 7 3 -4", "rows": 1]),
    ("wild doubles", |n| shape!["len": side(n), "doubles": "-1e300 3e-300 5e-324 1 -7e150", "threads": 2]),
    ("rows", |n| shape!["rows": dense_degree(n), "doubles": "-1 3 -3 1 -2 0 0 1", "threads": 2]),
];

/// The exports with a choice of methods, the parameter that chooses, and the number of methods.
pub fn choices(export: &str) -> Option<(&'static str, usize)> {
    match export {
        "isolate_roots_by" | "algebraic_poly_isolate_roots_by" => Some(("method", 4)),
        "poly_factor_by" => Some(("method", 2)),
        "chain_new" | "chain_new_pair" => Some(("kind", 5)),
        "upper_bound" | "lower_bound" => Some(("rule", 2)),
        _ => None,
    }
}
