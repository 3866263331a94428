//! One call of any export, with arguments that a test may spoil and outputs that it may read.

use std::ffi::{CStr, c_char};

use crate::inputs::{Inputs, value_name};
use crate::library::{Export, Function, Library, Role};

pub const OK: i32 = 0;
pub const ARGUMENT: i32 = 1;
pub const PARSE: i32 = 2;
pub const DOMAIN: i32 = 3;
pub const LIMIT: i32 = 4;
pub const TIMEOUT: i32 = 5;
pub const CANCELLED: i32 = 6;
pub const INTERNAL: i32 = 7;

/// What fills the outputs before a call.
const UNTOUCHED: usize = 0xa5a5_a5a5_a5a5_a5a5;

pub struct Context<'a> {
    library: &'a Library,
    pub pointer: usize,
}

impl<'a> Context<'a> {
    pub fn new(library: &'a Library) -> Self {
        Self { library, pointer: library.call("ctx_new", &[]) }
    }

    pub fn set(&self, what: &str, value: usize) {
        assert_eq!(self.library.call(&format!("ctx_set_{what}"), &[self.pointer, value, 0]) as i32, OK);
    }

    pub fn set_time_limit(&self, seconds: f64) {
        assert_eq!(self.library.function("ctx_set_time_limit").call(&[self.pointer], &[seconds]) as i32, OK);
    }

    pub fn cancel(&self) {
        self.library.call("ctx_cancel", &[self.pointer]);
    }

    pub fn reset(&self) {
        self.library.call("ctx_reset", &[self.pointer]);
    }

    pub fn message(&self) -> String {
        text_at(self.library.call("ctx_message", &[self.pointer]))
    }
}

impl Drop for Context<'_> {
    fn drop(&mut self) {
        self.library.call("ctx_free", &[self.pointer]);
    }
}

pub fn text_at(address: usize) -> String {
    // SAFETY: every caller passes a string that the library returned.
    unsafe { CStr::from_ptr(address as *const c_char) }.to_str().unwrap().to_owned()
}

pub struct Call<'a> {
    library: &'a Library,
    pub export: &'static Export,
    function: Function,
    /// One for each parameter. A double is held as its bits.
    pub arguments: Vec<usize>,
    /// What each argument points to, if that is ours.
    pub arrays: Vec<Vec<usize>>,
    /// What entries of those arrays point to.
    nested: Vec<Vec<usize>>,
    /// The function that frees each output which needs it.
    destructors: Vec<(usize, Function)>,
    pub returned: usize,
}

/// The bytes and a NUL, packed into words.
pub fn packed(bytes: &[u8]) -> Vec<usize> {
    let word = |i: usize| usize::from_ne_bytes(std::array::from_fn(|k| *bytes.get(8 * i + k).unwrap_or(&0)));
    (0..=bytes.len() / 8).map(word).collect()
}

impl<'a> Call<'a> {
    /// `None` if a handle that it needs is too dear to make.
    pub fn new(inputs: &Inputs<'a>, export: &'static Export, ctx: &Context<'_>) -> Option<Self> {
        Self::with_first(inputs, export, ctx, None)
    }

    /// With another value for the first input after the context.
    pub fn with_first(
        inputs: &Inputs<'a>,
        export: &'static Export,
        ctx: &Context<'_>,
        first: Option<&'static str>,
    ) -> Option<Self> {
        let mut call = Self::blank(inputs.library, export);
        let has = |name| export.parameters.iter().any(|parameter| parameter.0 == name);
        let len = if has("len") { inputs.number("len") } else { 1 };
        let rows = if has("rows") { inputs.number("rows") } else { 1 };
        let room = if has("capacity") { 1 << 10 } else { len * rows };
        for (i, &(name, role)) in export.parameters.iter().enumerate() {
            let value = first.filter(|_| i == 1).or(value_name(export, (name, role)));
            let text = || inputs.text(value.unwrap());
            let doubles = || {
                let period: Vec<f64> = text().split(' ').map(|c| c.parse().unwrap()).collect();
                period.into_iter().cycle().take(len * rows)
            };
            let mut nest = |array: Vec<usize>| {
                call.nested.push(array);
                call.nested.last().unwrap().as_ptr() as usize
            };
            call.arrays[i] = match role {
                Role::Handles(_) if name == "point" => vec![inputs.handle("real")?, inputs.handle("other real")?],
                Role::Handles(_) if name == "equations" => {
                    [inputs.handle("mpoly")?, inputs.handle("other mpoly")?].repeat(len.div_ceil(2))
                }
                Role::Texts if name == "variables" => vec![nest(packed(b"x")), nest(packed(b"y"))],
                // Two variables, with a word for each term.
                Role::Exponents => (0..len).map(|i| ((i % 3) << 32) + i / 3).collect(),
                Role::Handles(_) => vec![inputs.handle(value.unwrap())?; len],
                Role::Text | Role::Bytes => packed(text().as_bytes()),
                Role::Texts => vec![nest(packed(text().as_bytes())); len],
                Role::Words => doubles().map(|c| c as i64 as usize).collect(),
                Role::Doubles => doubles().map(|c| c.to_bits() as usize).collect(),
                Role::Integers => {
                    let (count, mut random) = (inputs.number("limbs"), fastrand::Rng::with_seed(i as u64));
                    let limbs = nest((0..count).map(|_| random.usize(..)).collect());
                    [limbs, count, 1].repeat(len)
                }
                // A complex root takes two entries.
                Role::OutputArray => vec![UNTOUCHED; 2 * room],
                _ => std::mem::take(&mut call.arrays[i]),
            };
            call.arguments[i] = match (name, role) {
                _ if !call.arrays[i].is_empty() => call.arrays[i].as_ptr() as usize,
                (_, Role::Context) => ctx.pointer,
                (_, Role::Handle(_)) => inputs.handle(value.unwrap())?,
                ("lo", Role::Double) => f64::NEG_INFINITY.to_bits() as usize,
                (_, Role::Double) => 1e300_f64.to_bits() as usize,
                ("direction", _) => 1,
                ("relation", _) => 4,
                ("capacity", _) => room,
                ("count", _) => 2 - usize::from(export.name == "mpoly_roots_at"),
                ("len", _) if value.is_none() => inputs.text("file").len(),
                _ => value.map_or(0, |value| inputs.number(value)),
            };
        }
        Some(call)
    }

    /// A call whose single outputs are ready, and whose other arguments are 0.
    pub fn blank(library: &'a Library, export: &'static Export) -> Self {
        let (mut arguments, mut arrays, mut destructors) = (Vec::new(), Vec::new(), Vec::new());
        for (i, (_, role)) in export.parameters.iter().enumerate() {
            match role {
                Role::NewHandle(kind) => destructors.push((i, library.function(&format!("{kind}_free")))),
                Role::NewText => destructors.push((i, library.function("string_free"))),
                _ => {}
            }
            let is_output = matches!(role, Role::NewHandle(_) | Role::NewText | Role::Output);
            arrays.push(if is_output { vec![UNTOUCHED] } else { Vec::new() });
            arguments.push(if is_output { arrays[i].as_mut_ptr() as usize } else { 0 });
        }
        let function = library.function(export.name);
        Self { library, export, function, arguments, arrays, nested: Vec::new(), destructors, returned: 0 }
    }

    /// Frees the outputs of an earlier run, and returns the status, or `OK` if the export has none.
    pub fn run(&mut self) -> i32 {
        self.free_outputs();
        let (mut words, mut doubles, mut counts) = ([0; 10], [0.0; 2], [0, 0]);
        for (&argument, (_, role)) in self.arguments.iter().zip(&self.export.parameters) {
            match role {
                Role::Double => {
                    (doubles[counts[1]], counts[1]) = (f64::from_bits(argument as u64), counts[1] + 1)
                }
                _ => (words[counts[0]], counts[0]) = (argument, counts[0] + 1),
            }
        }
        self.returned = self.function.call(&words, &doubles);
        if self.export.returns == "ctx *" {
            self.library.call("ctx_free", &[self.returned]);
        }
        if self.export.returns == "status" { self.returned as i32 } else { OK }
    }

    pub fn free_outputs(&mut self) {
        for &(i, destructor) in &self.destructors {
            let output = std::mem::replace(&mut self.arrays[i][0], UNTOUCHED);
            if output != UNTOUCHED {
                destructor.call(&[output], &[]);
            }
        }
    }

    /// The handle that the call made, and its type.
    pub fn take_handle(&mut self) -> (usize, &'static str) {
        let i = self.destructors[0].0;
        let Role::NewHandle(kind) = self.export.parameters[i].1 else { panic!("no handle") };
        (std::mem::replace(&mut self.arrays[i][0], UNTOUCHED), kind)
    }

    fn outputs(&self) -> impl Iterator<Item = (Role, &[usize])> {
        let all = self.export.parameters.iter().zip(&self.arrays).map(|(each, array)| (each.1, &array[..]));
        all.filter(|(role, _)| {
            matches!(role, Role::NewHandle(_) | Role::NewText | Role::Output | Role::OutputArray)
        })
    }

    pub fn outputs_are_untouched(&self) -> bool {
        self.outputs().all(|(_, words)| words.iter().all(|&word| word == UNTOUCHED))
    }

    /// All that the last run gave, as text.
    pub fn answer(&self) -> String {
        let returned = match self.export.returns {
            "void" | "ctx *" => String::new(),
            "const char *" => text_at(self.returned),
            _ => (self.returned as i32).to_string(),
        };
        self.outputs().fold(returned, |answer, (role, words)| {
            let written: Vec<usize> = words.iter().copied().filter(|&word| word != UNTOUCHED).collect();
            let shown = match (role, &written[..]) {
                (Role::NewText, &[text]) => text_at(text),
                (Role::NewHandle(kind), &[handle]) if handle != 0 => describe(self.library, kind, handle),
                _ => format!("{written:x?}"),
            };
            format!("{answer} {shown}")
        })
    }
}

/// What the exports that read a handle say of it.
fn describe(library: &Library, kind: &str, handle: usize) -> String {
    let readers: &[&str] = match kind {
        "poly" | "literal" | "mpoly" => &["to_string"],
        "real" => &["to_string", "to_f64"],
        "algebraic_poly" => &["coeff"],
        "cf" => &["convergent"],
        "chain" | "literals" | "mpolys" | "points" | "polys" => &["get"],
        "complex_roots" => &["to_f64", "multiplicity", "box"],
        "document" => &["text"],
        "factors" | "literal_factors" => &["get", "multiplicity"],
        "parametric" => &["classify"],
        "pieces" => &["interval", "value"],
        "roots" => &["get", "multiplicity", "interval"],
        "sylvester" => &["get_literal"],
        _ => panic!("no way to read a {kind}"),
    };
    let mut answers = Vec::new();
    for reader in readers {
        let mut call = Call::blank(library, Export::named(&format!("{kind}_{reader}")));
        call.arguments[1] = handle;
        let index =
            call.export.parameters.iter().position(|each| matches!(each.1, Role::Index | Role::Number));
        let len = |_| match kind {
            "algebraic_poly" => library.call("algebraic_poly_degree", &[handle]).wrapping_add(1),
            _ => library.call(&format!("{kind}_len"), &[handle]),
        };
        for i in 0..index.map_or(1, len) {
            if let Some(index) = index {
                call.arguments[index] = i + usize::from(kind == "sylvester");
            }
            assert_eq!(call.run(), OK, "{kind}_{reader}");
            answers.push(call.answer());
        }
    }
    format!("{answers:?}").replace(['\\', '"'], "")
}

impl Drop for Call<'_> {
    fn drop(&mut self) {
        self.free_outputs();
    }
}
