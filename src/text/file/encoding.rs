//! From a file's bytes to text with `\n` between lines.

use crate::context::Context;
use crate::error::{Error, Result};

/// Windows-1252 from 0x80 to 0x9f. The rest of it is Latin-1.
const WINDOWS_1252: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";

pub(super) fn decode(ctx: &Context, bytes: &[u8]) -> Result<String> {
    ctx.reserve("the file", 3.0 * bytes.len() as f64)?;
    refuse_binary(bytes)?;
    let mut text = Decoded { ctx, text: String::with_capacity(bytes.len()), after_return: false, due: 0 };
    let Some((width, big_endian)) = wide_form(bytes) else {
        if let Ok(whole) = str::from_utf8(bytes) {
            return text.extend(whole.chars()).map(|()| text.finish());
        }
        // Line by line, since files get joined and edited in more than one encoding.
        for line in bytes.split_inclusive(|&b| b == b'\n' || b == b'\r') {
            match str::from_utf8(line) {
                Ok(line) => text.extend(line.chars())?,
                Err(_) => {
                    text.extend(line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line).iter().map(windows_1252))?
                }
            }
        }
        return Ok(text.finish());
    };
    let units = bytes.chunks(width).map(|unit| match (unit.len() == width, big_endian) {
        (true, true) => unit.iter().fold(0, |n, &b| n << 8 | u32::from(b)),
        (true, false) => unit.iter().rfold(0, |n, &b| n << 8 | u32::from(b)),
        (false, _) => char::REPLACEMENT_CHARACTER.into(),
    });
    if width == 2 {
        text.extend(
            char::decode_utf16(units.map(|u| u as u16)).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)),
        )?;
    } else {
        text.extend(units.map(|u| char::from_u32(u).unwrap_or(char::REPLACEMENT_CHARACTER)))?;
    }
    Ok(text.finish())
}

/// Western European is assumed. The other Windows code pages agree with it on ASCII, dashes, the middle dot and
/// spaces, and their letters stay letters.
fn windows_1252(&byte: &u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}

/// The bytes in a unit of UTF-16 or UTF-32, and whether they are big-endian: by the mark, or by where zeros fall.
fn wide_form(bytes: &[u8]) -> Option<(usize, bool)> {
    let zeros = |parity| bytes.iter().take(256).skip(parity).step_by(2).filter(|&&b| b == 0).count();
    let half = bytes.len().min(256) / 4;
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => Some((4, true)),
        [0xff, 0xfe, ..] => Some((2, false)),
        [0xfe, 0xff, ..] => Some((2, true)),
        _ if zeros(1) > half.max(zeros(0)) => Some((2, false)),
        _ if zeros(0) > half.max(zeros(1)) => Some((2, true)),
        _ => None,
    }
}

fn refuse_binary(bytes: &[u8]) -> Result<()> {
    let cause = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            "a workbook or an archive: save it as CSV or as text"
        }
        [0x1f, 0x8b, ..] | [0xfd, b'7', b'z', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            "compressed: unpack it first"
        }
        [b'%', b'P', b'D', b'F', b'-', ..] | [b'{', b'\\', b'r', b't', b'f', ..] => {
            "PDF or RTF: save it as plain text"
        }
        _ => return Ok(()),
    };
    Err(Error::Parse(format!("the file is {cause}")))
}

struct Decoded<'a> {
    ctx: &'a Context,
    text: String,
    after_return: bool,
    due: u16,
}

impl Decoded<'_> {
    fn extend(&mut self, chars: impl Iterator<Item = char>) -> Result<()> {
        for c in chars {
            self.due = self.due.wrapping_add(1);
            if self.due == 0 {
                self.ctx.check()?;
            }
            match c {
                '\n' if self.after_return => {}
                '\r' | '\u{2028}' | '\u{2029}' => self.text.push('\n'),
                '\u{feff}' => {}
                _ => self.text.push(c),
            }
            self.after_return = c == '\r';
        }
        Ok(())
    }

    /// Without DOS's end-of-file mark or padding.
    fn finish(mut self) -> String {
        self.text.truncate(self.text.trim_end_matches(['\u{1a}', '\0', '\n']).len());
        self.text
    }
}
