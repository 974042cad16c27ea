//! The random choices behind a generated program, and shrinking by editing them.
//!
//! A generator draws numbers, and takes 0 to mean the simplest thing. Any list of numbers then
//! stands for a well-formed program, and a shorter or smaller list for a simpler one. So one
//! shrinker serves every language (MacIver and Donaldson, *Test-Case Reduction via Test-Case
//! Generation*).

pub(crate) struct Choices {
    /// Without a source of randomness, the draws past the end are 0.
    random: Option<fastrand::Rng>,
    numbers: Vec<usize>,
    next: usize,
}

impl Choices {
    pub(crate) fn random(seed: u64) -> Choices {
        Choices { random: Some(fastrand::Rng::with_seed(seed)), numbers: Vec::new(), next: 0 }
    }

    pub(crate) fn replay(numbers: &[usize]) -> Choices {
        Choices { random: None, numbers: numbers.to_vec(), next: 0 }
    }

    pub(crate) fn drawn(&self) -> &[usize] {
        &self.numbers[..self.next]
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        if self.next == self.numbers.len() {
            self.numbers.push(self.random.as_mut().map_or(0, |random| random.usize(..bound)));
        }
        self.next += 1;
        self.numbers[self.next - 1] % bound
    }

    pub(crate) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    /// Whether a list of about `average` items goes on.
    pub(crate) fn more(&mut self, average: usize) -> bool {
        self.below(average + 1) > 0
    }

    pub(crate) fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

/// Deletes and lowers numbers for as long as that keeps `still_fails` true.
pub(crate) fn shrink(
    mut numbers: Vec<usize>,
    mut still_fails: impl FnMut(&[usize]) -> bool,
) -> Vec<usize> {
    loop {
        let before = numbers.clone();
        let mut attempt = |numbers: &mut Vec<usize>, candidate: Vec<usize>| {
            if candidate != *numbers && still_fails(&candidate) {
                *numbers = candidate;
            }
        };
        for length in [64, 32, 16, 12, 8, 7, 6, 5, 4, 3, 2, 1] {
            for start in (0..numbers.len()).rev() {
                let end = numbers.len().min(start + length);
                let candidate = [&numbers[..start.min(end)], &numbers[end..]].concat();
                attempt(&mut numbers, candidate);
            }
        }
        for index in 0..numbers.len() {
            for lower in [numbers[index].saturating_sub(1), numbers[index] / 2, 0] {
                let mut candidate = numbers.clone();
                candidate[index] = lower;
                attempt(&mut numbers, candidate);
            }
        }
        if numbers == before {
            return numbers;
        }
    }
}
