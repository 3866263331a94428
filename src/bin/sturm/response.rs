//! One polynomial's answer, in the form that was asked for.

use serde_json::Value;
use sturm::{Context, Result};

/// Text in parts, which are made as they are written. Each root repeats the polynomial, so a list of them may not
/// fit in memory.
pub struct Response {
    /// All of an answer that has no parts.
    pub opening: String,
    pub separator: &'static str,
    pub closing: String,
    pub len: usize,
    pub part: Box<MakePart>,
}

type MakePart = dyn Fn(&Context, usize) -> Result<String>;

impl Response {
    pub fn text(text: String) -> Self {
        Self { opening: text, ..Self::lines(0, |_, _| unreachable!("there are no parts")) }
    }

    pub fn json(object: Value) -> Self {
        Self::text(object.to_string())
    }

    pub fn lines(len: usize, line: impl Fn(&Context, usize) -> Result<String> + 'static) -> Self {
        Self { opening: String::new(), separator: "\n", closing: String::new(), len, part: Box::new(line) }
    }

    /// An object whose one member is an array.
    pub fn array(name: &str, len: usize, entry: impl Fn(&Context, usize) -> Result<Value> + 'static) -> Self {
        let part = Box::new(move |ctx: &Context, i| Ok(entry(ctx, i)?.to_string()));
        Self { opening: format!("{{\"{name}\":["), separator: ",", closing: "]}".to_owned(), len, part }
    }

    /// A JSON answer with the members of another object before its own.
    pub fn after(self, first: &Value) -> Self {
        Self { opening: merged(&first.to_string(), &self.opening), ..self }
    }

    /// An [array](Self::array) with the members of another object after it.
    pub fn followed_by(self, last: &Value) -> Self {
        Self { closing: merged(&self.closing, &last.to_string()), ..self }
    }

    /// Lines for a person, indented under a title.
    pub fn under(self, title: &str) -> Self {
        Self {
            opening: format!("{title}\n  {}", self.opening.replace('\n', "\n  ")),
            separator: "\n  ",
            ..self
        }
    }
}

/// The end of one JSON object and the start of another, as one. Each has a member.
pub fn merged(end: &str, start: &str) -> String {
    [&end[..end.len() - 1], ",", &start[1..]].concat()
}
