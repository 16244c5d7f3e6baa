//! The girth and the diameter of the present graph.

use toroidal::Task;

use super::Workbench;
use super::other_drawings::ask;

impl Workbench {
    /// Finds them in the background, and puts them into the status line.
    pub(crate) fn show_info(&mut self) {
        let Some(subject) = self.subject() else { return };
        let work = move |request| ask(Task::Info(Default::default()), request, subject);
        self.start("measuring", work, |own, answer| {
            own.notice = Some(answer.to_string().replace('\n', "; "));
        });
    }
}
