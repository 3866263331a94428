//! Named values for the parameters of every export, and the handles made from them.

use std::collections::HashMap;
use std::sync::Mutex;

use crate::call::{Call, Context, OK};
use crate::library::{Export, Library, Role};

/// Values that replace some of [`SMALL`].
pub type Shape = Vec<(&'static str, String)>;

/// Values with which every export succeeds.
const SMALL: &[(&str, &str)] = &[
    ("poly text", "(x^2 - 2)*(3x - 1)^2*(x^3 - 2x - 5)"),
    ("other poly text", "x^3 - 3x + 1/2"),
    ("divisor text", "x^2 + 1"),
    ("reducible text", "x^3 - x"),
    ("real text", "root(x^3 - 2x - 5, 1)"),
    ("other real text", "1 + sqrt(2)"),
    ("rational text", "22/7"),
    ("lo text", "-10/3"),
    ("hi text", "sqrt(30)"),
    ("interval text", "[1/3, sqrt(2))"),
    ("literal text", "(x^2 + p*x + q)*(x - p)"),
    ("parametric text", "x^3 + 2x^2 + (a - 1)*x + a"),
    ("algebraic text", "x^3 - sqrt(2)*x + 1/3"),
    ("mpoly text", "(x^2 + y^2 - 3)*(y - x^2/2 + 1)"),
    ("other mpoly text", "x*y^2 - 2y + 1"),
    ("plane condition", "x*y > -5 or 1/x < sqrt(2)"),
    ("condition", "x^2 > 2 and not x^3 - 4x > 0"),
    ("file", "# two lines\nx^2 - 2\nx^3 - x\n"),
    ("parameter", "a"),
    ("variable", "x"),
    ("letter", "p"),
    ("title", "A <title>"),
    // An array repeats these entries until it has `len` of them.
    ("doubles", "-5.5 -2.1 0.3 1"),
    ("coefficient", "-2.5e-3"),
    ("len", "4"),
    ("rows", "3"),
    ("limbs", "3"),
    ("index", "1"),
    ("number", "3"),
    ("digits", "30"),
    ("degree", "1"),
    ("method", "0"),
    ("kind", "0"),
    ("rule", "0"),
    ("threads", "1"),
];

/// How each handle is made: its name, the export that makes it, and the value for that one's first input where
/// that is not the usual one.
const RECIPES: &[(&str, &str, Option<&str>)] = &[
    ("poly", "poly_parse", None),
    ("other poly", "poly_parse", Some("other poly text")),
    ("divisor", "poly_parse", Some("divisor text")),
    ("real", "real_parse", None),
    ("other real", "real_parse", Some("other real text")),
    ("rational", "real_parse", Some("rational text")),
    ("lo", "real_parse", Some("lo text")),
    ("hi", "real_parse", Some("hi text")),
    ("algebraic_poly", "algebraic_poly_parse", None),
    ("cf", "cf_new", None),
    ("chain", "chain_new", None),
    ("complex_roots", "isolate_complex_roots", None),
    ("document", "document_read", None),
    ("factors", "poly_factor", None),
    ("literal", "literal_parse", None),
    ("literal_factors", "literal_factor", None),
    ("literals", "literal_conditions", None),
    ("mpoly", "mpoly_parse", None),
    ("other mpoly", "mpoly_parse", Some("other mpoly text")),
    ("plain mpoly", "mpoly_from_poly", None),
    ("mpolys", "mpoly_subresultants", None),
    ("points", "solve_system", None),
    ("parametric", "parametric_parse", None),
    ("pieces", "poly_solve", None),
    ("other pieces", "solve_condition", None),
    ("polys", "poly_factors_of_degree", Some("reducible")),
    ("reducible", "poly_parse", Some("reducible text")),
    ("roots", "isolate_roots", None),
    ("sylvester", "sylvester_new", None),
    ("plain literal", "literal_from_poly", None),
];

/// The name of the value that a parameter takes, if it takes one.
pub fn value_name(export: &Export, (name, role): (&'static str, Role)) -> Option<&'static str> {
    Some(match (export.name, name, role) {
        ("real_parse" | "real_parse_with", "text", _) => "real text",
        ("interval_parse" | "interval_parse_with", "text", _) => "interval text",
        ("literal_parse", "text", _) => "literal text",
        ("parametric_parse", "text", _) => "parametric text",
        ("algebraic_poly_parse", "text", _) => "algebraic text",
        ("mpoly_parse" | "mpoly_parse_with", "text", _) => "mpoly text",
        ("points_satisfying", "text", _) => "plane condition",
        ("mpoly_to_poly", "poly", _) => "plain mpoly",
        ("mpoly_from_reals", "coeffs", _) => "rational",
        ("mpoly_div_exact", "b", _) => "mpoly",
        (_, "b" | "value", Role::Handle("mpoly")) => "other mpoly",
        ("solve_condition", "text", _) => "condition",
        (name, "text", _) if name.starts_with("expression_") => "algebraic text",
        (_, "text", _) => "poly text",
        ("literal_to_poly", "poly", _) => "plain literal",
        ("poly_from_reals", "coeffs", _) => "rational",
        ("real_numerator_limbs" | "real_denominator_limbs", "x", _) => "rational",
        ("poly_scale" | "poly_shift" | "literal_substitute", _, Role::Handle("real")) => "rational",
        (_, "divisors", _) => "divisor",
        (_, "lo" | "re_lo" | "im_lo", Role::Handle(_)) => "lo",
        (_, "hi" | "re_hi" | "im_hi", Role::Handle(_)) => "hi",
        (_, "b" | "second" | "denom" | "q" | "im", Role::Handle("poly")) => "other poly",
        (_, "b", Role::Handle("real")) => "other real",
        (_, "b", Role::Handle("pieces")) => "other pieces",
        (_, _, Role::Handle(kind) | Role::Handles(kind)) => kind,
        (_, _, Role::Text) | (_, "rows" | "method" | "kind" | "rule" | "degree", _) => name,
        (_, _, Role::Texts) => "coefficient",
        (_, _, Role::Bytes) => "file",
        (_, _, Role::Doubles | Role::Words) => "doubles",
        (_, _, Role::Integers) => "limbs",
        ("document_read", "len", _) => return None,
        (_, "len", Role::Length) => "len",
        (_, _, Role::Index) => "index",
        (_, "digits" | "terms" | "bits", Role::Number) => "digits",
        (_, _, Role::Number) => "number",
        _ => return None,
    })
}

pub struct Inputs<'a> {
    pub library: &'a Library,
    shape: &'a [(&'static str, String)],
    /// 0 for one that could not be made.
    handles: Mutex<HashMap<&'static str, (usize, &'static str)>>,
    /// The time that making a handle may take.
    patience: f64,
}

impl<'a> Inputs<'a> {
    pub fn new(library: &'a Library, shape: &'a [(&'static str, String)], patience: f64) -> Self {
        Self { library, shape, handles: Mutex::default(), patience }
    }

    pub fn small(library: &'a Library) -> Self {
        Self::new(library, &[], f64::INFINITY)
    }

    pub fn text(&self, name: &str) -> &str {
        let shaped = self.shape.iter().map(|(key, value)| (*key, value.as_str()));
        let found = shaped.chain(SMALL.iter().copied()).find(|&(key, _)| key == name);
        found.unwrap_or_else(|| panic!("no value named {name}")).1
    }

    pub fn number(&self, name: &str) -> usize {
        self.text(name).parse().unwrap()
    }

    fn recipe(name: &str) -> Option<(&'static Export, Option<&'static str>)> {
        RECIPES.iter().find(|recipe| recipe.0 == name).map(|recipe| (Export::named(recipe.1), recipe.2))
    }

    /// Whether the shape reaches any input of the export.
    pub fn is_shaped(&self, export: &Export, first: Option<&'static str>) -> bool {
        export.parameters.iter().enumerate().any(|(i, &parameter)| {
            first.filter(|_| i == 1).or(value_name(export, parameter)).is_some_and(|name| {
                self.shape.iter().any(|(key, _)| *key == name)
                    || Self::recipe(name).is_some_and(|(maker, first)| self.is_shaped(maker, first))
            })
        })
    }

    /// The named handle, unless it is too dear to make.
    pub fn handle(&self, name: &'static str) -> Option<usize> {
        let known = self.handles.lock().unwrap().get(name).copied();
        let (handle, _) = known.unwrap_or_else(|| {
            let (maker, first) = Self::recipe(name).unwrap_or_else(|| panic!("no recipe for {name}"));
            let ctx = Context::new(self.library);
            let is_read = maker.name.ends_with("_parse");
            ctx.set_time_limit(if is_read { 2.0 + 4.0 * self.patience } else { self.patience });
            let made = Call::with_first(self, maker, &ctx, first)
                .and_then(|mut call| (call.run() == OK).then(|| call.take_handle()));
            assert!(made.is_some() || !self.shape.is_empty(), "{name}: {}", ctx.message());
            *self.handles.lock().unwrap().entry(name).or_insert(made.unwrap_or_default())
        });
        (handle != 0).then_some(handle)
    }
}

impl Drop for Inputs<'_> {
    fn drop(&mut self) {
        for (handle, kind) in self.handles.get_mut().unwrap().values().filter(|made| made.0 != 0) {
            self.library.call(&format!("{kind}_free"), &[*handle]);
        }
    }
}
