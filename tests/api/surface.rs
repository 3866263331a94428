//! The public Rust interface only grows. `tests/api.txt` records it, an entry a line.
//!
//! `STURM_BLESS=1 cargo test --test api surface` adds new entries to the record, and never drops one. The entries
//! are read from the source, so a public item must not come from a macro.

use std::collections::BTreeSet;
use std::path::Path;

use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Fields, FnArg, Generics, Ident, ImplItem, Item, ItemImpl, Signature, Token, UseTree,
    Visibility,
};

type Names = BTreeSet<String>;

/// The items of each module, with those of `lib.rs` first.
type Modules = Vec<Vec<Item>>;

fn read_module(source: &str, folder: &Path, modules: &mut Modules) {
    add_module(syn::parse_file(source).unwrap().items, folder, modules);
}

fn add_module(items: Vec<Item>, folder: &Path, modules: &mut Modules) {
    let is_test = |attrs: &[Attribute]| attrs.iter().any(|attr| text(attr) == "#[cfg(test)]");
    modules.push(items.clone());
    for item in items {
        let Item::Mod(module) = item else { continue };
        if is_test(&module.attrs) || module.ident == "capi" {
            continue;
        }
        let inner = folder.join(module.ident.to_string());
        if let Some((_, items)) = module.content {
            add_module(items, &inner, modules);
        } else {
            let read = |path| std::fs::read_to_string(path);
            let source = read(inner.with_extension("rs")).or_else(|_| read(inner.join("mod.rs")));
            read_module(&source.unwrap_or_else(|error| panic!("{inner:?}: {error}")), &inner, modules);
        }
    }
}

/// Tokens, spaced about as rustfmt would. Paths lose their modules, since a type may be imported or not.
fn text(tokens: impl ToTokens) -> String {
    let mut text = String::new();
    for part in tokens.to_token_stream().to_string().split_inclusive(" :: ") {
        let start = part
            .strip_suffix(" :: ")
            .map(|path| path.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_'));
        text += start.filter(|start| part[start.len()..].starts_with(char::is_lowercase)).unwrap_or(part);
    }
    for tight in [" ::", ":: ", " <", "< ", "& ", " ,", " :", " (", " ;", "# ", "? ", " >"] {
        text = text.replace(tight, tight.trim());
    }
    for (from, to) in [(",(", ", ("), (":(", ": ("), ("->(", "-> ("), ("=(", "= ("), (",)", ")"), (",>", ">")]
    {
        text = text.replace(from, to);
    }
    text
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

fn is_pub(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn declared(item: &Item) -> Option<(&Visibility, &Ident)> {
    Some(match item {
        Item::Struct(item) => (&item.vis, &item.ident),
        Item::Enum(item) => (&item.vis, &item.ident),
        Item::Type(item) => (&item.vis, &item.ident),
        Item::Trait(item) => (&item.vis, &item.ident),
        Item::Const(item) => (&item.vis, &item.ident),
        Item::Static(item) => (&item.vis, &item.ident),
        Item::Fn(item) => (&item.vis, &item.sig.ident),
        _ => return None,
    })
}

/// Each name in a `use`, with the first segment of its path.
fn used(tree: &UseTree, root: Option<&Ident>) -> Vec<(String, String)> {
    match tree {
        UseTree::Path(path) => used(&path.tree, root.or(Some(&path.ident))),
        UseTree::Group(group) => group.items.iter().flat_map(|tree| used(tree, root)).collect(),
        UseTree::Name(name) => vec![(text(root), text(name))],
        _ => panic!("lib.rs must export each item under its own name: {}", text(tree)),
    }
}

/// A function without the names of its parameters, which no caller sees.
fn signature(owner: &str, function: &Signature) -> String {
    let Signature { constness, unsafety, ident, generics, output, .. } = function;
    let inputs = function.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver) if receiver.reference.is_some() => text(receiver),
        FnArg::Receiver(_) => "self".to_owned(),
        FnArg::Typed(parameter) => text(&parameter.ty),
    });
    let (inputs, bounds) = (Vec::from_iter(inputs).join(", "), &generics.where_clause);
    let [start, name, end] =
        [quote!(#constness #unsafety fn), quote!(#ident #generics), quote!(#output #bounds)].map(text);
    format!("{start} {owner}{name}({inputs}) {end}").trim_end().to_owned()
}

/// Derived traits as the `impl` that they stand for, so that one may be written by hand later.
fn derived(attrs: &[Attribute], name: &Ident, generics: &Generics) -> Vec<String> {
    let lists = attrs.iter().filter(|attr| attr.path().is_ident("derive"));
    let traits = lists
        .flat_map(|list| list.parse_args_with(Punctuated::<syn::Path, Token![,]>::parse_terminated).unwrap());
    let entry = |path: syn::Path| {
        let (derived, mut generics) = (&path.segments.last().unwrap().ident, generics.clone());
        generics.type_params_mut().for_each(|parameter| parameter.bounds.push(syn::parse_quote!(#derived)));
        let (parameters, arguments, _) = generics.split_for_impl();
        text(quote!(impl #parameters #derived for #name #arguments))
    };
    traits.map(entry).collect()
}

/// A type and its members. Where a caller may list all the members, a new one is a change, so they share its line.
fn with_members(head: String, name: &Ident, members: Vec<String>, may_grow: bool) -> Vec<String> {
    if !may_grow {
        return vec![format!("{head} {{ {} }}", members.join(", "))];
    }
    members.iter().map(|member| format!("member {name}::{member}")).chain([head + " { .. }"]).collect()
}

fn definition(item: &Item) -> Vec<String> {
    let is_open = |attrs: &[Attribute]| attrs.iter().any(|attr| attr.path().is_ident("non_exhaustive"));
    let fields = |fields: &Fields, all: bool| -> Vec<String> {
        let visible = fields.members().zip(fields).filter(|(_, field)| all || is_pub(&field.vis));
        visible.map(|(name, field)| format!("{}: {}", text(name), text(&field.ty))).collect()
    };
    match item {
        Item::Struct(syn::ItemStruct { attrs, ident, generics, fields: all, .. }) => {
            let members = fields(all, false);
            let may_grow = is_open(attrs) || members.len() < all.len();
            [
                with_members(text(quote!(struct #ident #generics)), ident, members, may_grow),
                derived(attrs, ident, generics),
            ]
            .concat()
        }
        Item::Enum(syn::ItemEnum { attrs, ident, generics, variants, .. }) => {
            let members = variants.iter().map(|variant| match &variant.fields {
                Fields::Unit => text(&variant.ident),
                all => format!("{} {{ {} }}", variant.ident, fields(all, true).join(", ")),
            });
            [
                with_members(text(quote!(enum #ident #generics)), ident, members.collect(), is_open(attrs)),
                derived(attrs, ident, generics),
            ]
            .concat()
        }
        Item::Type(syn::ItemType { ident, generics, ty, .. }) => {
            vec![text(quote!(type #ident #generics = #ty))]
        }
        Item::Const(syn::ItemConst { ident, ty, .. }) => vec![text(quote!(const #ident: #ty))],
        Item::Fn(function) => vec![signature("", &function.sig)],
        _ => panic!("the record has no form yet for {}", text(item)),
    }
}

/// The entries of an `impl` that names an exported type and no private one.
fn implementation(block: &ItemImpl, exported: &Names, private: &Names) -> Vec<String> {
    let ItemImpl { generics, self_ty, .. } = block;
    let (bounds, implemented) =
        (&generics.where_clause, block.trait_.as_ref().and_then(|(_, path, _)| path.segments.last()));
    let head = match implemented {
        Some(implemented) => text(quote!(impl #generics #implemented for #self_ty #bounds)),
        None => text(quote!(impl #generics #self_ty #bounds)),
    };
    let parameters = Names::from_iter(generics.type_params().map(|parameter| text(&parameter.ident)));
    let subject = text(quote!(#implemented #self_ty));
    let named = || words(&subject).filter(|word| !parameters.contains(*word));
    if !named().any(|word| exported.contains(word)) || named().any(|word| private.contains(word)) {
        return Vec::new();
    }
    let owner =
        if generics.params.is_empty() { format!("{}::", text(self_ty)) } else { format!("<{head}>::") };
    let members = block.items.iter().filter_map(|member| match member {
        ImplItem::Fn(method) if is_pub(&method.vis) => Some(signature(&owner, &method.sig)),
        ImplItem::Const(constant) if is_pub(&constant.vis) => {
            Some(format!("const {owner}{}: {}", constant.ident, text(&constant.ty)))
        }
        ImplItem::Type(alias) => Some(format!("{head} {{ type {} = {} }}", alias.ident, text(&alias.ty))),
        _ => None,
    });
    let members = members.map(|member| member.replace("Self", &text(self_ty)));
    members.chain(implemented.map(|_| head.clone())).collect()
}

fn entries(modules: &Modules) -> Names {
    let (mut exported, mut entries) = (Names::new(), Names::new());
    let is_module =
        |name: &str| modules[0].iter().any(|item| matches!(item, Item::Mod(module) if module.ident == name));
    for item in &modules[0] {
        match item {
            Item::Use(export) if is_pub(&export.vis) => {
                for (root, name) in used(&export.tree, None) {
                    _ = if is_module(&root) {
                        exported.insert(name)
                    } else {
                        entries.insert(format!("use {root}::{name}"))
                    };
                }
            }
            Item::Mod(module) => {
                assert!(!is_pub(&module.vis), "the record has no form yet for a public module")
            }
            _ => exported.extend(declared(item).filter(|(vis, _)| is_pub(vis)).map(|(_, name)| text(name))),
        }
    }
    let is_exported =
        |item: &Item| declared(item).is_some_and(|(vis, name)| is_pub(vis) && exported.contains(&text(name)));
    let hidden = |items: &[Item]| {
        Names::from_iter(
            items.iter().filter(|item| !is_exported(item)).filter_map(declared).map(|(_, name)| text(name)),
        )
    };
    let everywhere = &Names::from_iter(modules.iter().flat_map(|items| hidden(items))) - &exported;
    let mut found = Vec::new();
    for items in modules {
        // A module's own type hides an exported one of the same name.
        let private = &everywhere | &hidden(items);
        for item in items {
            if let Item::Impl(block) = item {
                entries.extend(implementation(block, &exported, &private));
            } else if is_exported(item) {
                found.extend(declared(item).map(|(_, name)| text(name)));
                entries.extend(definition(item));
            }
        }
    }
    found.sort();
    assert_eq!(found, Vec::from_iter(exported.clone()), "each export needs exactly one `pub` definition");
    entries
}

fn entries_of(lib: &str) -> Names {
    let mut modules = Modules::new();
    read_module(lib, Path::new("src"), &mut modules);
    entries(&modules)
}

#[test]
fn the_record_is_kept_and_current() {
    const RECORD: &str = "tests/api.txt";
    let current = entries_of(&std::fs::read_to_string("src/lib.rs").unwrap());
    let record = Names::from_iter(std::fs::read_to_string(RECORD).unwrap().lines().map(str::to_owned));
    let [broken, new] =
        [&record - &current, &current - &record].map(|lines| Vec::from_iter(lines).join("\n"));
    assert!(broken.is_empty(), "removed from the public interface, or changed:\n{broken}");
    if !new.is_empty() {
        let may_update = std::env::var_os("STURM_BLESS").is_some();
        assert!(
            may_update,
            "new in the public interface:\n{new}\nrun STURM_BLESS=1 cargo test --test api surface"
        );
        std::fs::write(RECORD, current.into_iter().map(|line| line + "\n").collect::<String>()).unwrap();
    }
}

#[test]
fn a_change_breaks_the_record_exactly_if_it_can_break_a_caller() {
    let lib = "
        pub use inner::{Closed, Open, Value, solve};
        mod inner {
            pub enum Closed { Yes, No }
            #[non_exhaustive] pub enum Open { Auto, Given(u8) }
            #[derive(Clone, Debug)] pub struct Value { pub size: u32, cache: u8 }
            struct Secret;
            impl Value { pub fn get(&self, index: usize) -> Self {} fn helper() {} }
            impl From<i64> for Value {}
            impl From<Secret> for Value {}
            pub fn solve(lo: f64) {}
        }";
    let record = entries_of(lib);
    for (from, to, breaks) in [
        (", solve}", "}", true),
        ("lo: f64", "lo: f32", true),
        ("Yes, No", "Yes, No, Maybe", true),
        ("Given(u8)", "Given(u16)", true),
        ("pub size", "size", true),
        ("Clone, ", "", true),
        ("pub fn get", "pub(crate) fn get", true),
        ("&self", "&mut self", true),
        ("impl From<i64> for Value {}", "", true),
        ("Auto,", "Auto, Fast,", false),
        ("cache: u8", "pub extra: u8, cache: u64", false),
        ("index: usize) -> Self", "i: usize) -> Value", false),
        ("lo: f64", "lo: std::primitive::f64", false),
        ("fn helper", "pub fn helper", false),
        ("impl From<Secret> for Value {}", "", false),
        ("#[derive(Clone, Debug)]", "impl Clone for Value {} #[derive(Debug)]", false),
    ] {
        assert_eq!(!record.is_subset(&entries_of(&lib.replace(from, to))), breaks, "{from} to {to}");
    }
}

/// The source does not show these traits, so the compiler checks them.
const _: () = {
    use sturm::*;
    const fn may_move<T: Send>() {}
    const fn may_share<T: Send + Sync + Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    may_move::<Context>();
    may_share::<(Canceller, Limits, Error, Document, Entry, Expression, ParseOptions)>();
    may_share::<(Poly, AlgebraicPoly, LiteralPoly, ParametricPoly, Factors, Factors<LiteralPoly>)>();
    may_share::<(Real, Roots, RealSet, ContinuedFraction, Chain, Lowering, LiteralSylvesterFunctions)>();
};
