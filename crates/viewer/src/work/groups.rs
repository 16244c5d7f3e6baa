//! What the window does with a group: its growth, its words, and its cosets if it is too large to list.

use toroidal::Task;
use toroidal::tasks::{AnnotationOptions, Drawer, WordOptions, WordResult};

use super::Workbench;
use super::other_drawings::ask;

impl Workbench {
    pub(crate) fn has_unlisted_group(&self) -> bool {
        self.document.as_ref().is_some_and(|own| own.subject.unlisted_group.is_some())
    }

    /// Shows the cosets of the present group, which is not listed, with what is `wanted`.
    pub(crate) fn show_cosets(&mut self, wanted: AnnotationOptions) {
        let Some(subject) = self.subject() else { return };
        let work = move |request: toroidal::Request| {
            Ok((Drawer::new(request.shared.options)?.draw_cosets(&subject, &wanted)?, wanted))
        };
        self.start("finding its cosets", work, |own, (cosets, wanted)| {
            (own.cosets, own.error, own.revision) =
                (Some((cosets.into(), wanted)), None, own.revision + 1);
        });
    }

    /// Finds a short word for an `element`, and lets it stand out among the cosets.
    pub(crate) fn show_word_for(&mut self, element: &str) {
        let (Some(subject), mut wanted) = (self.subject(), WordOptions::default()) else { return };
        wanted.element = element.into();
        let work = move |request| ask(Task::Word(wanted), request, subject);
        self.start("seeking a word", work, |own, answer| {
            let mut wanted = own.cosets.as_ref().map(|own| own.1.clone()).unwrap_or_default();
            wanted.highlight = answer.get::<WordResult>().and_then(|found| found.word.clone());
            own.show_cosets(wanted);
            own.notice = Some(answer.to_string().replace('\n', ": "));
        });
    }

    /// Counts the layers in the background, and puts their sum and their number into the status line.
    pub(crate) fn show_growth(&mut self) {
        let Some(subject) = self.subject() else { return };
        let work = move |request| ask(Task::Growth(Default::default()), request, subject);
        self.start("counting", work, |own, answer| {
            own.notice = answer.to_string().lines().next().map(String::from)
        });
    }
}
