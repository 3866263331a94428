//! Each argument of each export, spoilt in every way that its role allows.

use crate::call::{ARGUMENT, CANCELLED, Call, Context, DOMAIN, INTERNAL, LIMIT, OK, PARSE, packed};
use crate::inputs::Inputs;
use crate::library::{EXPORTS, Export, Library, Role};

/// The pointers for which the header gives NULL a meaning.
fn may_be_null(export: &Export, name: &str, role: Role) -> bool {
    match (export.name, name) {
        (_, "ctx") => export.is_guarded(),
        (_, "lo" | "hi" | "re_lo" | "re_hi" | "im_lo" | "im_hi") => role == Role::Handle("real"),
        (_, "im") => role == Role::Doubles,
        (_, "title" | "multiplicities" | "witness" | "callback" | "data") => true,
        ("real_from_limbs" | "sylvester_get_literal", "denom") | ("literal_parse", "variable") => true,
        _ => false,
    }
}

/// Runs `test` on a fresh call for each parameter of each export that returns a status.
fn each_parameter(mut test: impl FnMut(&mut Call<'_>, &Context<'_>, usize, &str, Role)) {
    let library = Library::open();
    let inputs = Inputs::small(&library);
    for export in EXPORTS.iter().filter(|export| export.returns == "status") {
        for (i, &(name, role)) in export.parameters.iter().enumerate() {
            let ctx = Context::new(&library);
            test(&mut Call::new(&inputs, export, &ctx).unwrap(), &ctx, i, name, role);
        }
    }
}

#[track_caller]
fn fails(call: &mut Call<'_>, ctx: &Context<'_>, statuses: &[i32], cause: &str) {
    ctx.reset();
    let (status, message) = (call.run(), ctx.message());
    let case = format!("{} with {:x?} gave {status}, {message:?}", call.export.name, call.arguments);
    assert!(statuses.contains(&status) && !message.is_empty() && message.contains(cause), "{case}");
    assert!(call.outputs_are_untouched(), "{case}");
}

pub fn nulls() {
    each_parameter(|call, ctx, i, name, role| {
        if matches!(role, Role::Length | Role::Index | Role::Choice | Role::Number | Role::Double) {
            return;
        }
        if matches!(role, Role::Handles(_) | Role::Texts | Role::Integers) {
            call.arrays[i][0] = 0;
            fails(call, ctx, &[ARGUMENT], "NULL");
        }
        call.arguments[i] = 0;
        match name {
            _ if may_be_null(call.export, name, role) => {
                assert_eq!(call.run(), OK, "{} {name}", call.export.name)
            }
            "ctx" => assert_eq!(call.run(), ARGUMENT),
            _ => fails(call, ctx, &[ARGUMENT], &format!("{name} is NULL")),
        }
    });
    let library = Library::open();
    for export in EXPORTS.iter().filter(|export| export.returns != "status" && !export.parameters.is_empty())
    {
        let mut call = Call::blank(&library, export);
        call.run();
        let expected = match export.returns {
            "size_t" => "0",
            "int64_t" => "-1",
            _ => "",
        };
        assert_eq!(call.answer(), expected, "{}", export.name);
    }
}

pub fn invalid_utf8() {
    each_parameter(|call, ctx, i, _, role| {
        for bytes in [&b"x\xff"[..], b"\xc0\x80", b"x + \xe2\x88", b"\xed\xa0\x80"] {
            let text = packed(bytes);
            match role {
                Role::Text => call.arguments[i] = text.as_ptr() as usize,
                Role::Texts => call.arrays[i][1] = text.as_ptr() as usize,
                _ => return,
            }
            fails(call, ctx, &[PARSE], "UTF-8");
        }
    });
}

pub fn unknown_constants() {
    each_parameter(|call, ctx, i, _, role| {
        for value in [8, 1 << 16, 1 << 31, u32::MAX - 1].into_iter().filter(|_| role == Role::Choice) {
            call.arguments[i] = value as usize;
            fails(call, ctx, &[ARGUMENT], "");
        }
    });
}

pub fn absurd_sizes() {
    each_parameter(|call, ctx, i, name, role| {
        ctx.set("memory_limit", 1 << 24);
        ctx.set_time_limit(if role == Role::Number { 0.05 } else { 0.0 });
        // A batch's rows and an output's capacity are the caller's memory, so only the address space bounds them.
        let is_unbounded = call.export.is_batch() || name == "capacity";
        for value in [usize::MAX, usize::MAX / 2, usize::MAX / 2 + 1, 1 << 62, 1 << 40, 1 << 32] {
            match role {
                Role::Length | Role::Index | Role::Number => call.arguments[i] = value,
                Role::Integers => call.arrays[i][1] = value,
                _ => return,
            }
            match role {
                Role::Length if is_unbounded && value < 1 << 62 => {}
                // Some have an answer, such as the coefficient of x to that power.
                Role::Number => assert_ne!(call.run(), INTERNAL, "{}: {}", call.export.name, ctx.message()),
                Role::Index if call.export.name == "real_root_of" => fails(call, ctx, &[DOMAIN], "no root"),
                _ => fails(call, ctx, &[ARGUMENT, LIMIT], ""),
            }
        }
        if name == "capacity" {
            call.arguments[i] = 0;
            fails(call, ctx, &[ARGUMENT], "room");
        }
    });
}

pub fn not_a_number() {
    each_parameter(|call, ctx, i, _, role| {
        match role {
            Role::Double => call.arguments[i] = f64::NAN.to_bits() as usize,
            // A bad row of a batch has a status of its own.
            Role::Doubles if !call.export.is_batch() => {
                call.arrays[i][1] = f64::NAN.to_bits() as usize
            }
            _ => return,
        }
        fails(call, ctx, &[ARGUMENT], "NaN");
    });
}

pub fn cancelled_beforehand() {
    each_parameter(|call, ctx, _, _, role| {
        if role == Role::Context && call.export.is_guarded() {
            ctx.cancel();
            assert_eq!([call.run(), call.run()], [CANCELLED; 2], "{}", call.export.name);
            assert!(call.outputs_are_untouched() && ctx.message().contains("cancelled"));
            ctx.reset();
            assert_eq!(call.run(), OK);
        }
    });
}
