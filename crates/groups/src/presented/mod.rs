//! Growth and words in a group that is given by relators, and is infinite or too large to list.
//!
//! No method serves every presentation. These two give only layers that are proved. Generator i is the letter 2i,
//! and its inverse is 2i + 1.

mod irreducible_words;
mod plane_tiling;
mod rewriting;

pub use irreducible_words::IrreducibleWords;
pub use plane_tiling::PlaneTiling;
pub use rewriting::Rewriting;

type Word = Vec<u32>;

fn inverse(word: &[u32]) -> Word {
    word.iter().rev().map(|letter| letter ^ 1).collect()
}
