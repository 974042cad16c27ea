//! Texts in double quotes, on one line.

/// Quotes `text`, with the escapes `\"`, `\\`, `\n` and, for other control characters, `\u{9}`.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' => quoted.extend(character.escape_default()),
            _ if character.is_control() => quoted.extend(character.escape_unicode()),
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}

/// The inverse of [`quote`].
pub fn unquote(quoted: &str) -> Option<String> {
    let mut rest = quoted.strip_prefix('"')?.strip_suffix('"')?;
    let mut text = String::new();
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text.push_str(plain);
        let (character, after) = match escaped.split_at_checked(1)? {
            ("n", after) => ('\n', after),
            ("\"", after) => ('"', after),
            ("\\", after) => ('\\', after),
            ("u", after) => {
                let (digits, after) = after.strip_prefix('{')?.split_once('}')?;
                (char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, after)
            }
            _ => return None,
        };
        text.push(character);
        rest = after;
    }
    Some(text + rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoting_round_trips() {
        let text = "a ↦ \"b\"\\\n\t\0";
        assert_eq!(quote(text), r#""a ↦ \"b\"\\\n\u{9}\u{0}""#);
        assert_eq!(unquote(&quote(text)).as_deref(), Some(text));
    }

    #[test]
    fn bad_escapes_are_refused() {
        for quoted in [r#""\q""#, r#""\""#, r#""\u{d800}""#, r#""\é""#, "\""] {
            assert_eq!(unquote(quoted), None, "{quoted}");
        }
    }
}
