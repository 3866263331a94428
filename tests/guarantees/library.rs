//! The table of exports, read from the header so that none can be left out, and the shared library behind it.

use std::ffi::{CString, c_void};
use std::sync::LazyLock;

/// What a parameter is for, as its type and name tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Context,
    /// A handle of the named type.
    Handle(&'static str),
    Handles(&'static str),
    Text,
    Texts,
    Bytes,
    Words,
    /// Powers of variables, in 32 bits each.
    Exponents,
    Doubles,
    /// One long integer or an array of them.
    Integers,
    /// The number of entries in an array.
    Length,
    Index,
    /// Flags, or one of several constants.
    Choice,
    Number,
    Double,
    Callback,
    NewHandle(&'static str),
    NewText,
    Output,
    OutputArray,
}

#[derive(Debug)]
pub struct Export {
    /// Without `sturm_`, like the names of types.
    pub name: &'static str,
    pub returns: &'static str,
    pub parameters: Vec<(&'static str, Role)>,
}

impl Export {
    pub fn named(name: &str) -> &'static Self {
        EXPORTS.iter().find(|export| export.name == name).unwrap_or_else(|| panic!("no export {name}"))
    }

    /// Whether it runs under a context, as opposed to setting one up or taking none.
    pub fn is_guarded(&self) -> bool {
        self.returns == "status" && !self.name.starts_with("ctx_")
    }

    /// Whether its rows have a status each, so that it may write before it fails.
    pub fn is_batch(&self) -> bool {
        self.name.ends_with("_batch_f64")
    }

    pub fn is_destructor(&self) -> bool {
        self.name.ends_with("_free")
    }
}

pub static EXPORTS: LazyLock<Vec<Export>> = LazyLock::new(|| {
    let header = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/include/sturm.h")).unwrap();
    let functions = header.split_once("extern \"C\" {").unwrap().1.rsplit_once("#ifdef").unwrap().0;
    let is_code = |line: &&str| !line.trim_start().starts_with(['#', '/', '*']);
    let code = functions.lines().filter(is_code).collect::<Vec<_>>().join(" ");
    let code = code.replace("void (*callback)(void *data, double fraction)", "function callback");
    let code: &str = code.replace("struct ", "").replace("sturm_", "").leak();
    let exports: Vec<Export> = code.split_terminator(");").filter_map(declaration).collect();
    assert_eq!(exports.len(), code.matches('(').count(), "a declaration was not understood");
    exports
});

fn declaration(text: &'static str) -> Option<Export> {
    let (head, list) = text.split_once('(')?;
    let (returns, name) = type_and_name(head);
    let parameters = list.split(',').filter(|&each| each != "void").map(type_and_name);
    Some(Export {
        name,
        returns,
        parameters: parameters.map(|(kind, name)| (name, role(kind, name))).collect(),
    })
}

fn type_and_name(text: &str) -> (&str, &str) {
    let (kind, name) = text.split_at(text.rfind([' ', '*']).unwrap() + 1);
    (kind.trim(), name)
}

fn role(kind: &'static str, name: &str) -> Role {
    let base = kind.trim_start_matches("const ").split(' ').next().unwrap();
    match (kind, name) {
        ("ctx *" | "const ctx *", _) => Role::Context,
        ("function" | "void *", _) => Role::Callback,
        ("const char *", _) | ("char *", "text") => Role::Text,
        ("const char *const *", _) => Role::Texts,
        ("const void *", _) => Role::Bytes,
        ("const int64_t *", _) => Role::Words,
        ("const uint32_t *", _) => Role::Exponents,
        ("const double *", _) => Role::Doubles,
        ("const integer *", _) => Role::Integers,
        ("size_t", "len" | "rows" | "capacity" | "count") => Role::Length,
        ("size_t", "i" | "k" | "variable") => Role::Index,
        ("uint32_t", _) | ("int32_t", "direction") => Role::Choice,
        ("size_t" | "int64_t" | "uint64_t", _) => Role::Number,
        ("double", _) => Role::Double,
        ("char **", _) => Role::NewText,
        _ if kind.ends_with(" **") => Role::NewHandle(base),
        _ if kind.ends_with("*const *") => Role::Handles(base),
        _ if base.ends_with("_t") || base == "double" || base == "status" => match name {
            "roots" | "multiplicities" | "counts" | "statuses" | "signs" | "limbs" | "powers" => Role::OutputArray,
            _ => Role::Output,
        },
        _ if kind.ends_with(" *") => Role::Handle(base),
        _ => panic!("no role for the parameter {kind} {name}"),
    }
}

pub struct Library(*mut c_void);

// SAFETY: any thread may use what `dlopen` returns.
unsafe impl Sync for Library {}

impl Library {
    /// Loads `STURM_LIBRARY`, or the library that Cargo left beside this program.
    pub fn open() -> Self {
        let beside = || std::env::current_exe().unwrap().with_file_name("libsturm.so").into_os_string();
        let path =
            CString::new(std::env::var_os("STURM_LIBRARY").unwrap_or_else(beside).into_encoded_bytes());
        // SAFETY: the path is a C string.
        let handle = unsafe { libc::dlopen(path.as_ref().unwrap().as_ptr(), libc::RTLD_NOW) };
        assert!(!handle.is_null(), "cannot load {path:?}");
        Self(handle)
    }

    pub fn function(&self, name: &str) -> Function {
        let symbol = CString::new(format!("sturm_{name}")).unwrap();
        // SAFETY: the library is open, and the name is a C string.
        let address = unsafe { libc::dlsym(self.0, symbol.as_ptr()) };
        assert!(!address.is_null(), "{symbol:?} is not exported");
        Function(address as usize)
    }

    /// Calls an export that takes no doubles.
    pub fn call(&self, name: &str, words: &[usize]) -> usize {
        self.function(name).call(words, &[])
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        // SAFETY: the library is open, and whatever came from it borrows `self`.
        assert_eq!(unsafe { libc::dlclose(self.0) }, 0);
    }
}

#[derive(Clone, Copy)]
pub struct Function(pub usize);

impl Function {
    pub fn call(self, words: &[usize], doubles: &[f64]) -> usize {
        type W = usize;
        type Widest = extern "C" fn(W, W, W, W, W, W, W, W, W, W, f64, f64) -> W;
        let (mut w, mut d) = ([0; 10], [0.0; 2]);
        w[..words.len()].copy_from_slice(words);
        d[..doubles.len()].copy_from_slice(doubles);
        // SAFETY: on x86-64 and AArch64 Linux, words and doubles travel apart, each in its own order, and a
        // function ignores those that it does not take. The tests pass what the header allows.
        let function = unsafe { std::mem::transmute::<usize, Widest>(self.0) };
        function(w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7], w[8], w[9], d[0], d[1])
    }
}
