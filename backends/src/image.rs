//! Lays out constants as the runtime's objects, outside its heap.

use dashu_int::IBig;
use kleene_runtime::Value;
use kleene_runtime::object::Leaf;

/// Objects, one after another. A constant's value is the image's address plus its offset.
#[derive(Default)]
pub(crate) struct Image {
    words: Vec<i64>,
}

impl Image {
    /// Adds an integer that is not small, and gives its offset.
    pub(crate) fn big(&mut self, n: &IBig) -> i64 {
        self.leaf(&Leaf::big(n))
    }

    /// Adds a text, and gives its offset.
    pub(crate) fn text(&mut self, text: &str) -> i64 {
        self.leaf(&Leaf::text(text.as_bytes()))
    }

    pub(crate) fn words(&self) -> &[i64] {
        &self.words
    }

    fn leaf(&mut self, leaf: &Leaf) -> i64 {
        let start = self.words.len();
        self.words.resize(start + leaf.words(), 0);
        leaf.write(&mut self.words[start..]);
        8 * start as i64 + Value::OBJECT_TAG
    }
}
