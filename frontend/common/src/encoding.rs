//! Turns the bytes of a file into text, however an editor has saved it.

use chardetng::EncodingDetector;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The start of a file is enough to tell its kind.
const SAMPLE: usize = 1 << 16;

pub struct Decoded {
    pub text: String,
    /// The encoding, if what is not ASCII may have been misread.
    pub guess: Option<&'static str>,
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let stated =
        Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf_16(bytes));
    let encoding =
        stated.unwrap_or_else(|| if is_mostly_utf_8(bytes) { UTF_8 } else { code_page(bytes) });
    let (text, _, is_damaged) = encoding.decode(bytes);
    Decoded {
        text: text.into_owned(),
        guess: (is_damaged || encoding.is_single_byte()).then(|| encoding.name()),
    }
}

/// Programs are mostly ASCII, so in UTF-16 nearly every other byte is 0.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (pairs, rest) = bytes[..bytes.len().min(SAMPLE)].as_chunks::<2>();
    let is_mostly_ascii = |high: usize| {
        let ascii =
            pairs.iter().filter(|pair| pair[high] == 0 && (b'\t'..=b'~').contains(&pair[1 - high]));
        rest.is_empty() && 2 * ascii.count() > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(high, _)| is_mostly_ascii(high))
        .map(|it| it.1)
}

/// One stray byte, pasted into a comment, should not garble every `λ`.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let (mut whole, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    stray <= whole
}

/// An encoding of several bytes a character could swallow the end of a comment, so none is chosen.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new();
    let start = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(2);
    detector.feed(&bytes[start..bytes.len().min(start + SAMPLE)], true);
    Some(detector.guess(None, false))
        .filter(|guess| guess.name().starts_with("windows-"))
        .unwrap_or(WINDOWS_1252)
}
