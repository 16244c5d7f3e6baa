//! A drawing, with what a picture may say of it.

use std::borrow::Cow;

use toroidal_core::{Drawing, Pose, Subject};

/// A drawing with the result of its exact test.
#[derive(Clone, Debug)]
pub struct CheckedDrawing<'a> {
    /// What was drawn.
    pub subject: Cow<'a, Subject>,
    /// The drawing.
    pub drawing: Cow<'a, Drawing>,
    /// Whether it passed the test.
    pub is_crossing_free: bool,
    /// Its crossings, unless they are too many to count.
    pub crossings: Option<u64>,
    /// The verdict, as a word.
    pub verdict: &'static str,
    /// The torus on which every arc was checked to rise, if there is one.
    pub upward_on: Option<Pose>,
}

impl CheckedDrawing<'_> {
    /// The same, borrowing nothing.
    pub fn into_owned(self) -> CheckedDrawing<'static> {
        let Self { is_crossing_free, crossings, verdict, upward_on, .. } = self;
        let (subject, drawing) =
            (Cow::Owned(self.subject.into_owned()), Cow::Owned(self.drawing.into_owned()));
        CheckedDrawing { subject, drawing, is_crossing_free, crossings, verdict, upward_on }
    }

    pub(crate) fn caption(&self) -> String {
        format!("{}, {}", self.verdict, crossings_in_words(self.crossings))
    }
}

/// What a picture says of a drawing with this many crossings.
pub(crate) fn crossings_in_words(crossings: Option<u64>) -> String {
    match crossings {
        Some(0) => "certified free of crossings".into(),
        Some(count) => format!("crossings: {count}"),
        None => "with crossings".into(),
    }
}
