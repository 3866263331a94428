//! Runs every line of every file in `tests/cli/cases`. To add cases, add a line or a file.
//!
//! A case is a JSON object with a `name`, the `args` (`--json` is added), and optionally `stdin` with an
//! `encoding` (`utf-8`, `utf-8-sig` or `utf-16`). It has `expect`, a subset of the answer, or else an `exit`
//! status and what the message `mentions` (any of several texts with `|` between, in either case). Strings that
//! are numbers compare by value, and one that starts with `=` compares as a polynomial in its letters.
//! `STURM_CASES=name` runs only the files whose names contain it.

use std::path::Path;

use serde_json::Value;
use sturm::{BigRational, Context, Real};

use crate::{ROOT, sturm};

fn exact(text: &str) -> Option<BigRational> {
    let ctx = Context::new();
    Real::parse(&ctx, text).ok()?.to_rational(&ctx).ok()?
}

/// The value at a fixed, unremarkable point.
fn sample(polynomial: &str) -> Option<BigRational> {
    let number =
        |c: char| if c.is_alphabetic() { format!("({})", (c as u64).pow(5) + 7) } else { c.to_string() };
    exact(&polynomial.chars().map(number).collect::<String>())
}

fn difference(want: &Value, got: &Value, place: &str) -> Option<String> {
    let same = match (want, got) {
        (Value::Object(want), Value::Object(got)) => {
            return want.iter().find_map(|(key, want)| match got.get(key) {
                Some(got) => difference(want, got, &format!("{place}.{key}")),
                None => Some(format!("{place}.{key} is missing")),
            });
        }
        (Value::Array(want), Value::Array(got)) if want.len() == got.len() => {
            return (0..want.len()).find_map(|i| difference(&want[i], &got[i], &format!("{place}[{i}]")));
        }
        (Value::String(want), Value::String(got)) => match want.strip_prefix('=') {
            Some(polynomial) => sample(polynomial).is_some_and(|value| sample(got) == Some(value)),
            None => want == got || exact(want).is_some_and(|value| exact(got) == Some(value)),
        },
        (Value::Number(want), Value::Number(got)) => want.as_f64() == got.as_f64(),
        _ => want == got,
    };
    (!same).then(|| format!("{place}: want {:.200}, got {:.200}", want.to_string(), got.to_string()))
}

/// Isolating intervals ascend, share no point, and agree with the rounded root.
fn interval_fault(roots: &[Value]) -> Option<String> {
    let end = |root: &Value, key: &str| exact(root[key].as_str().unwrap()).unwrap();
    if roots.first().is_some_and(|root| root.get("re").is_some()) {
        let is_empty =
            |root: &Value| end(root, "re_lo") > end(root, "re_hi") || end(root, "im_lo") > end(root, "im_hi");
        return roots.iter().any(is_empty).then(|| "a box is empty".to_owned());
    }
    if roots.windows(2).any(|pair| end(&pair[0], "hi") >= end(&pair[1], "lo")) {
        return Some("isolating intervals touch or are out of order".to_owned());
    }
    roots.iter().find_map(|root| {
        let [lo, hi] = ["lo", "hi"].map(|key| Real::from(end(root, key)).to_f64(&Context::new()).unwrap());
        let outside = root["double"].as_f64().filter(|x| !(lo..=hi).contains(x));
        outside.map(|x| format!("{x} lies outside its interval"))
    })
}

fn fault(case: &Value) -> Option<String> {
    let mut args: Vec<&str> =
        case["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap()).collect();
    args.push("--json");
    let text = case["stdin"].as_str().unwrap_or("");
    let stdin = match case["encoding"].as_str().unwrap_or("utf-8") {
        "utf-8" => text.into(),
        "utf-8-sig" => format!("\u{feff}{text}").into_bytes(),
        "utf-16" => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        other => panic!("unknown encoding {other}"),
    };
    let run = sturm(&args, stdin);
    let answers = run.objects();
    let ([answer], true) = (&answers[..], i64::from(run.status) == case["exit"].as_i64().unwrap_or(0)) else {
        return Some(format!("exit {}: {:.200}{:.200}", run.status, run.stdout, run.stderr));
    };
    if run.status != 0 {
        let message = answer["error"]["message"].as_str().unwrap().to_lowercase();
        let causes =
            case["mentions"].as_str().unwrap_or("").replace("\\b", "'").replace('\\', "").to_lowercase();
        return (!causes.split('|').any(|cause| message.contains(cause)))
            .then(|| format!("unhelpful: {message}"));
    }
    difference(&case["expect"], answer, "answer")
        .or_else(|| interval_fault(answer["roots"].as_array().filter(|_| args[0] == "roots")?))
}

#[test]
fn every_case_passes() {
    let wanted = std::env::var("STURM_CASES").unwrap_or_default();
    let (mut count, mut faults) = (0, Vec::new());
    for file in Path::new(ROOT).join("tests/cli/cases").read_dir().unwrap().map(Result::unwrap) {
        let name = file.file_name().into_string().unwrap();
        for line in std::fs::read_to_string(file.path()).unwrap().lines().filter(|_| name.contains(&wanted)) {
            let case: Value = serde_json::from_str(line).unwrap();
            faults.extend(fault(&case).map(|fault| format!("{name}: {}: {fault}", case["name"])));
            count += 1;
        }
    }
    assert!(count > 0);
    assert!(faults.is_empty(), "{} of {count} cases fail:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn the_comparison_tells_answers_apart() {
    let differ = |want: Value, got: Value| difference(&want, &got, "").is_some();
    assert!(!differ("0.50".into(), "1/2".into()) && differ("0.51".into(), "1/2".into()));
    assert!(!differ("=p*(q+1)".into(), "p + p*q".into()) && differ("=p*q".into(), "p + q".into()));
    assert!(differ(serde_json::json!({"a": null}), serde_json::json!({})));
    assert!(differ(serde_json::json!([1]), serde_json::json!([1, 2])));
}
