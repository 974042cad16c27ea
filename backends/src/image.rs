//! Lays out constants as the runtime's objects, outside its heap.

use dashu_int::IBig;
use kleene_ir::Token;
use kleene_runtime::Value;
use kleene_runtime::object::{Header, Kind, Leaf};

/// Objects, one after another.
#[derive(Default)]
pub(crate) struct Image {
    words: Vec<i64>,
    /// The indices of the words that are offsets, to which the image's address must be added.
    pointers: Vec<usize>,
}

/// A constant, before the image has an address.
#[derive(Clone, Copy)]
pub(crate) enum Laid {
    Immediate(Value),
    /// Its value is the image's address plus this.
    Offset(i64),
}

impl From<Token> for Laid {
    fn from(token: Token) -> Laid {
        Laid::Immediate(Value::token(token as u8))
    }
}

impl Image {
    pub(crate) fn integer(&mut self, n: &IBig) -> Laid {
        let small = i64::try_from(n).ok().and_then(Value::try_small);
        small.map_or_else(|| Laid::Offset(self.leaf(Leaf::from(n))), Laid::Immediate)
    }

    /// An integer in an image of its own, which must outlive the value.
    #[cfg(feature = "native")]
    pub(crate) fn lone_integer(n: &IBig) -> (Value, Box<[i64]>) {
        let mut image = Image::default();
        let (laid, words) = (image.integer(n), image.words.into_boxed_slice());
        match laid {
            Laid::Immediate(value) => (value, words),
            Laid::Offset(offset) => (Value(words.as_ptr() as i64 + offset), words),
        }
    }

    /// Gives the text's offset.
    pub(crate) fn text(&mut self, text: &str) -> i64 {
        self.leaf(Leaf::Text(&text.chars().collect::<Vec<_>>()))
    }

    pub(crate) fn float(&mut self, bits: u64) -> Laid {
        let x = f64::from_bits(bits);
        Value::try_float(x).map_or_else(|| Laid::Offset(self.leaf(Leaf::Float(x))), Laid::Immediate)
    }

    /// A block, or with no tag a chain of pairs that the last of two or more values ends.
    pub(crate) fn data(&mut self, tag: Option<u16>, values: &[Laid]) -> Laid {
        let Some(tag) = tag else {
            let pair = |cdr, car| {
                let offset = self.end() + Value::PAIR_TAG;
                [car, cdr].into_iter().for_each(|value| self.push(value));
                Laid::Offset(offset)
            };
            return values.iter().copied().rev().reduce(pair).expect("pairs hold values");
        };
        let offset = self.end() + Value::OBJECT_TAG;
        self.words.push(Header::new(Kind::Block, tag, values.len()).0);
        values.iter().for_each(|&value| self.push(value));
        Laid::Offset(offset)
    }

    /// A block of floats as machine code has it, from their bits.
    #[cfg(feature = "native")]
    pub(crate) fn floats(&mut self, all: &[u64]) -> Laid {
        let offset = self.end() + Value::OBJECT_TAG;
        self.words.push(Header::new(Kind::Float, Header::FLOATS, all.len()).0);
        self.words.extend(all.iter().map(|&bits| bits as i64));
        Laid::Offset(offset)
    }

    /// The words, and the indices of those that are offsets.
    pub(crate) fn into_parts(self) -> (Vec<i64>, Vec<usize>) {
        (self.words, self.pointers)
    }

    fn leaf(&mut self, leaf: Leaf) -> i64 {
        let (start, offset) = (self.words.len(), self.end());
        self.words.resize(start + leaf.header().words(), 0);
        leaf.write(&mut self.words[start..]);
        offset + Value::OBJECT_TAG
    }

    fn push(&mut self, value: Laid) {
        let (Laid::Immediate(Value(word)) | Laid::Offset(word)) = value;
        self.pointers.extend(matches!(value, Laid::Offset(_)).then_some(self.words.len()));
        self.words.push(word);
    }

    fn end(&self) -> i64 {
        8 * self.words.len() as i64
    }
}
