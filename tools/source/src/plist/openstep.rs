//! OpenStep property lists, as Glyphs writes them. See
//! <https://github.com/schriftgestalt/GlyphsSDK/tree/Glyphs3/GlyphsFileFormat>.
//!
//! The published parsers recurse without a limit, and decide that `1E00` is a number.

use std::borrow::Cow;

use super::Value;
use crate::error::Syntax;
use crate::limits::{MAX_NESTING, MAX_VALUES};

pub(crate) fn parse(text: &str) -> Result<Value<'_>, Syntax> {
    let mut parser = Parser {
        text,
        at: 0,
        values: 0,
    };
    let value = parser.value(0)?;
    match parser.peek() {
        None => Ok(value),
        Some(_) => Err(parser.expected("the end of the file")),
    }
}

struct Parser<'a> {
    text: &'a str,
    /// In bytes. It only ever rests beside an ASCII character.
    at: usize,
    values: u32,
}

fn is_in_word(byte: u8) -> bool {
    byte > b' '
        && !matches!(
            byte,
            b'{' | b'}' | b'(' | b')' | b'<' | b'=' | b';' | b',' | b'"'
        )
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next byte that is neither space nor comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            let skipped = match self.text.as_bytes()[self.at..] {
                [] => return None,
                [b' ' | b'\n' | b'\r' | b'\t', ..] => 1,
                [b'/', b'/', ..] => self.rest().find('\n').unwrap_or(self.rest().len()),
                [b'/', b'*', ..] => self
                    .rest()
                    .find("*/")
                    .map_or(self.rest().len(), |end| end + 2),
                [byte, ..] => return Some(byte),
            };
            self.at += skipped;
        }
    }

    fn take(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn fault(&self, cause: impl ToString) -> Syntax {
        Syntax::at(self.text, self.at.min(self.text.trim_end().len()), cause)
    }

    fn expected(&self, what: &str) -> Syntax {
        match self.rest() {
            "" => self.fault("the file ends too soon"),
            rest if rest.starts_with("<<<<<<<") => self.fault("a merge conflict is not resolved"),
            _ => self.fault(format!("expected {what}")),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Value<'a>, Syntax> {
        self.values += 1;
        if depth > MAX_NESTING {
            Err(self.fault(format!("over the nesting limit of {MAX_NESTING} levels")))
        } else if self.values > MAX_VALUES {
            Err(self.fault(format!("over the limit of {MAX_VALUES} values")))
        } else if self.take(b'{') {
            self.dictionary(depth + 1)
        } else if self.take(b'(') {
            self.list(|parser| parser.value(depth + 1))
        } else {
            self.scalar("a value")
        }
    }

    fn dictionary(&mut self, depth: usize) -> Result<Value<'a>, Syntax> {
        let mut entries = Vec::new();
        while !self.take(b'}') {
            let key = match self.scalar("a key or }")? {
                Value::Word(word) => word.into(),
                other => other.text().unwrap_or_default().to_owned().into(),
            };
            if !self.take(b'=') {
                return Err(self.expected("="));
            }
            let value = match key == "nodes" && self.take(b'(') {
                true => self.list(|parser| parser.node(depth + 1))?,
                false => self.value(depth)?,
            };
            entries.push((key, value));
            if !self.take(b';') {
                return Err(self.expected("; before this"));
            }
        }
        Ok(Value::Dictionary(entries))
    }

    /// Nodes are most of a file, so a plain one such as `(10,20,cs)` is kept as the word `10,20,cs`.
    /// That spares a list for each.
    fn node(&mut self, depth: usize) -> Result<Value<'a>, Syntax> {
        let inside = self.rest().strip_prefix('(').unwrap_or_default();
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b",.-".contains(byte);
        let length = inside.bytes().take_while(is_plain).count();
        if !inside[length..].starts_with(')') || self.values >= MAX_VALUES {
            return self.value(depth);
        }
        self.values += 1;
        self.at += length + 2;
        Ok(Value::Word(&inside[..length]))
    }

    fn list(
        &mut self,
        item: impl Fn(&mut Self) -> Result<Value<'a>, Syntax>,
    ) -> Result<Value<'a>, Syntax> {
        let mut items = Vec::new();
        while !self.take(b')') {
            items.push(item(self)?);
            if !self.take(b',') && self.peek() != Some(b')') {
                return Err(self.expected(", or ) before this"));
            }
        }
        Ok(Value::List(items))
    }

    fn scalar(&mut self, what: &str) -> Result<Value<'a>, Syntax> {
        let first = self.peek();
        let rest = self.rest();
        let length = match first {
            Some(b'"') => return self.quoted().map(Value::Text),
            Some(b'<') if !rest.starts_with("<<") => rest.find('>').map_or(0, |end| end + 1),
            _ => rest.bytes().take_while(|&byte| is_in_word(byte)).count(),
        };
        if length == 0 {
            return Err(self.expected(what));
        }
        self.at += length;
        Ok(Value::Word(&rest[..length]))
    }

    fn quoted(&mut self) -> Result<Cow<'a, str>, Syntax> {
        let body = &self.rest()[1..];
        let (mut length, mut has_escapes) = (0, false);
        loop {
            match body.as_bytes().get(length) {
                None => return Err(self.fault("the quotation that starts here never ends")),
                Some(b'"') => break,
                Some(b'\\') => (length, has_escapes) = (length + 2, true),
                Some(_) => length += 1,
            }
        }
        self.at += length + 2;
        let body = &body[..length];
        Ok(if has_escapes {
            unescape(body).into()
        } else {
            body.into()
        })
    }
}

fn unescape(mut text: &str) -> String {
    // `\U` gives a unit of UTF-16, so a character may take two escapes.
    let mut units = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        units.extend(plain.encode_utf16());
        let code = |digits, radix| u16::from_str_radix(escape.get(digits)?, radix).ok();
        let (unit, length) = match escape.bytes().next() {
            Some(b'n') => (Some(b'\n'.into()), 1),
            Some(b'r') => (Some(b'\r'.into()), 1),
            Some(b't') => (Some(b'\t'.into()), 1),
            Some(b'\\') => (Some(b'\\'.into()), 1),
            Some(b'U') => (code(1..5, 16), 5),
            _ => (code(0..3, 8), 3),
        };
        units.extend(unit);
        text = if unit.is_some() {
            &escape[length..]
        } else {
            escape
        };
    }
    units.extend(text.encode_utf16());
    String::from_utf16_lossy(&units)
}

/// Writes a value as Glyphs would: each entry on a line, and a list of words on one.
pub(crate) fn write(value: &Value<'_>, out: &mut String) {
    match value {
        Value::Absent => out.push_str("\"\""),
        Value::Word(word) => out.push_str(word),
        Value::Text(text) => write_quoted(text, out),
        Value::List(items) => {
            out.push('(');
            for (index, item) in items.iter().enumerate() {
                out.push_str(if index == 0 { "" } else { "," });
                write(item, out);
            }
            out.push(')');
        }
        Value::Dictionary(entries) => {
            out.push_str("{\n");
            for (key, value) in entries {
                match !key.is_empty()
                    && key
                        .bytes()
                        .all(|byte| byte.is_ascii_alphabetic() || byte == b'.')
                {
                    true => out.push_str(key),
                    false => write_quoted(key, out),
                }
                out.push_str(" = ");
                write(value, out);
                out.push_str(";\n");
            }
            out.push('}');
        }
    }
}

fn write_quoted(text: &str, out: &mut String) {
    out.extend(["\"", &text.replace('\\', "\\\\").replace('"', "\\\""), "\""]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_comments_and_data_are_read_and_written_back() {
        let text = r#"{a = (1E00, "x\012\U00e9\UD83D\UDE00\"\\é\é", <0a ff>,); /* no */ "b c" = {}; // no
        }"#;
        let value = parse(text).unwrap();
        assert_eq!(
            Vec::from_iter(value.get("a").texts()),
            ["1E00", "x\né😀\"\\éé", "<0a ff>"]
        );
        let mut written = String::new();
        write(&value, &mut written);
        assert_eq!(parse(&written).unwrap(), value);
    }

    #[test]
    fn a_fault_has_its_line() {
        let deep = "(".repeat(100_000);
        for (text, line, cause) in [
            ("{\na = 1\nb = 2;\n}", 3, "expected ;"),
            ("{\na = (1,\n", 2, "ends too soon"),
            ("{\na = \"b;\n}", 2, "never ends"),
            ("{\n<<<<<<< HEAD\n}", 2, "merge conflict"),
            (&deep, 1, "nesting limit"),
        ] {
            let fault = parse(text).unwrap_err();
            assert!(
                fault.line == line && fault.cause.contains(cause),
                "{fault:?}"
            );
        }
    }
}
