//! The loop of a batch. A chunk is answered in parallel, and its answers are then given out in order.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;
use toroidal_core::{Control, Stopped};
use toroidal_io::{Format, Graph6Lines};

use super::{BatchHost, Chunk, Chunks};
use crate::Error;
use crate::answer::{Answer, Place, Status, UNKNOWN};
use crate::question::{Census, SharedOptions, Totals};
use crate::reason::Reason;
use crate::request::{Answerer, Files};

/// A chunk has at most so many graphs. Where answers wait for their files, fewer stay in the cache.
const MOST_IN_CHUNK: usize = 16_384;
const MOST_FOR_FILES: usize = 1024;
/// A long stream may have a note on each graph. So many different ones are shown.
const MOST_NOTES: usize = 20;

pub(super) struct Run<'a, 'host> {
    answerer: &'a Answerer,
    shared: &'a SharedOptions,
    control: &'a Control,
    source: &'a Path,
    files: Files<'host>,
    host: &'a dyn BatchHost,
    out: &'a mut dyn Write,
    totals: Totals,
    status: Status,
    /// The notes that have been shown.
    told: HashSet<String>,
    /// Whether some answer had nothing for the files.
    is_incomplete: bool,
}

/// What is left of an answer when the thread that found it is done.
struct Row {
    verdict: Option<Cow<'static, str>>,
    status: Status,
    count: u64,
    is_kept: bool,
    notes: Vec<String>,
    warnings: Vec<String>,
    /// What is printed of it. That of a single graph may be vast, and is made as it is printed.
    text: Vec<u8>,
    /// With the time that it took. It is there only if it is still needed.
    answer: Option<Box<(Answer, Duration)>>,
}

impl Row {
    fn new(
        mut answer: Answer,
        spent: Duration,
        place: Place,
        answerer: &Answerer,
    ) -> io::Result<Self> {
        let (result, shared) = (Arc::clone(&answer.result), &answerer.request().shared);
        let is_kept = answerer.keeps(&answer)?;
        let is_summarised = place.is_single && prints_summaries(shared);
        let remark = result.remark(&answer.subject).filter(|_| is_kept && !is_summarised);
        let mut text = Vec::new();
        if is_kept && !place.is_single {
            print(&answer, place, shared, &mut text)?;
        }
        let is_needed = is_kept && (place.is_single || !shared.files.is_empty());
        Ok(Self {
            verdict: result.verdict(),
            status: result.status(),
            count: result.count(),
            is_kept,
            notes: std::mem::take(&mut answer.notes),
            warnings: answer.warning.take().into_iter().chain(remark).collect(),
            text,
            answer: is_needed.then(|| Box::new((answer, spent))),
        })
    }
}

fn prints_summaries(shared: &SharedOptions) -> bool {
    !shared.wants_json && !shared.reading.keep_records
}

fn print(
    answer: &Answer,
    place: Place,
    shared: &SharedOptions,
    out: &mut dyn Write,
) -> io::Result<()> {
    if prints_summaries(shared) {
        answer.result.summary(place).map_or(Ok(()), |summary| writeln!(out, "{summary}"))
    } else if !shared.wants_json {
        Ok(())
    } else if let Some(receipt) = answer.result.receipt(place) {
        writeln!(out, "{receipt}")
    } else {
        answer.write_json(out)
    }
}

/// The rows of a chunk, up to the first graph that was not finished when the work was cancelled.
fn rows(answerer: &Answerer, chunk: &Chunk, format: Option<Format>) -> Vec<Result<Row, Error>> {
    let shared = &answerer.request().shared;
    let goes_on = || chunk.is_single || !shared.options.control.is_cancelled();
    let row = |index, answer: Result<Answer, Error>, spent| {
        goes_on().then(|| Ok(Row::new(answer?, spent, chunk.place(index), answerer)?))
    };
    let in_step = (!chunk.is_single).then(|| answerer.answer_in_step(&chunk.subjects, format));
    let rows: Vec<_> = match in_step.flatten() {
        Some(all) => all
            .into_par_iter()
            .enumerate()
            .map(|(index, own)| row(index, own, Duration::ZERO))
            .collect(),
        None => {
            Vec::from_par_iter(chunk.subjects.par_iter().enumerate().map(|(index, subject)| {
                let start = Instant::now();
                let answer = goes_on().then(|| answerer.answer(Arc::clone(subject), format))?;
                row(index, answer, start.elapsed())
            }))
        }
    };
    rows.into_iter().map_while(|row| row).collect()
}

fn unprintable(cause: io::Error) -> Error {
    io::Error::new(cause.kind(), format!("cannot write to standard output: {cause}")).into()
}

impl<'a, 'host> Run<'a, 'host> {
    pub(super) fn new(
        answerer: &'a Answerer,
        source: &'a Path,
        files: Files<'host>,
        host: &'a dyn BatchHost,
        out: &'a mut dyn Write,
    ) -> Self {
        let shared = &answerer.request().shared;
        Self {
            answerer,
            shared,
            control: &shared.options.control,
            source,
            files,
            host,
            out,
            totals: Totals::new(answerer.question().verdicts()),
            status: Status::Answered,
            told: HashSet::new(),
            is_incomplete: false,
        }
    }

    pub(super) fn answer_all(mut self, mut chunks: Chunks) -> Result<Status, Error> {
        // A filter begins its output as its input began.
        if self.shared.reading.keep_records {
            self.out.write_all(chunks.reader.header()).map_err(unprintable)?;
        }
        let census = self.answerer.question().census(self.shared);
        // Runs of graph6 lines take the fast path of a census. After any other line the chunks start
        // small, so as to get back to that path soon, and grow in case the file has no such runs.
        let largest = if self.shared.files.is_empty() { MOST_IN_CHUNK } else { MOST_FOR_FILES };
        let mut most = if census.is_some() { 1 } else { largest };
        loop {
            self.host.on_reading(self.totals.graphs as usize);
            if let Some(census) = census
                && let Some(lines) = chunks.reader.next_lines()
            {
                self.take_census(census, &lines)?;
                most = 1;
                continue;
            }
            most = (2 * most).min(largest);
            let Some(chunk) = chunks.next_up_to(most)? else { break };
            self.host.on_working();
            self.answer_chunk(&chunk, chunks.reader.format())?;
            self.out.flush().map_err(unprintable)?;
            if chunk.is_single {
                self.totals.is_summarised = prints_summaries(self.shared);
                break;
            }
            self.check_cancelled()?;
        }
        self.finish()
    }

    fn check_cancelled(&self) -> Result<(), Stopped> {
        if self.control.is_cancelled() { Err(Stopped) } else { Ok(()) }
    }

    fn take_census(&mut self, census: Census, lines: &Graph6Lines) -> Result<(), Error> {
        let verdicts = census(lines, self.control);
        self.check_cancelled()?;
        for (index, verdict) in verdicts.into_iter().map(|own| own.as_str()).enumerate() {
            self.totals.add(Some(verdict));
            if verdict == UNKNOWN {
                self.status = Status::Unknown;
            }
            if self.shared.keep.iter().any(|kept| kept == verdict) {
                self.out.write_all(lines.get(index)).map_err(unprintable)?;
            }
        }
        Ok(())
    }

    fn answer_chunk(&mut self, chunk: &Chunk, format: Option<Format>) -> Result<(), Error> {
        if self.shared.keep.is_empty() && !self.answerer.question().file_needs().has_few_pictures {
            self.files.expect(self.totals.graphs as usize + chunk.subjects.len())?;
        }
        // The work may be long or may fail, so what is known of the reading comes first.
        for (index, subject) in chunk.subjects.iter().enumerate() {
            self.tell_notes(self.answerer.notes_on(subject), chunk.place(index));
        }
        for (index, row) in rows(self.answerer, chunk, format).into_iter().enumerate() {
            let place = chunk.place(index);
            let row = row.map_err(|cause| self.in_graph(cause, place))?;
            self.give_out(row, place, &chunk.records[index])?;
        }
        Ok(())
    }

    fn give_out(&mut self, row: Row, place: Place, record: &[u8]) -> Result<(), Error> {
        self.tell_notes(row.notes, place);
        row.warnings.iter().for_each(|warning| self.host.tell(&place.titled(warning)));
        self.totals.add(row.verdict.as_deref());
        self.totals.count += row.count;
        self.status = self.status.max(row.status);
        let mut written = Ok(());
        if let Some((answer, spent)) = row.answer.as_deref() {
            if answer.result.is_empty() {
                self.is_incomplete = true;
            } else if !self.shared.files.is_empty() {
                written = self.files.write_after(*spent, self.answerer, place.number, answer);
            }
            // A file that fails must not cost the answer, but a receipt for it would be false.
            if written.is_err() && answer.result.receipt(place).is_some() {
                return written;
            } else if place.is_single {
                print(answer, place, self.shared, self.out).map_err(unprintable)?;
            }
        }
        let is_passed_on = row.is_kept && self.shared.reading.keep_records;
        written.and(
            self.out.write_all(if is_passed_on { record } else { &row.text }).map_err(unprintable),
        )
    }

    /// Shows each note that no earlier graph had.
    fn tell_notes(&mut self, notes: Vec<String>, place: Place) {
        for note in notes {
            if self.told.len() < MOST_NOTES && self.told.insert(note.clone()) {
                let note = if place.is_single { note } else { place.titled(note) };
                self.host.tell(&format!("note: {note}"));
            }
        }
    }

    fn in_graph(&self, cause: Error, place: Place) -> Error {
        use toroidal_spectral::Error::Stopped as SolverStopped;
        let cause = match cause {
            Error::Stopped(_) | Error::Spectral(SolverStopped(_))
                if self.control.is_cancelled() =>
            {
                return Stopped.into();
            }
            Error::Stopped(_) | Error::Spectral(SolverStopped(_)) => {
                Error::refusal(Reason::TimeLimit)
            }
            other => other,
        };
        let file = || self.source.is_file().then(|| self.source.display().to_string());
        match place.title().or_else(file) {
            Some(title) => Error::InGraph { title, cause: cause.into() },
            None => cause,
        }
    }

    fn finish(self) -> Result<Status, Error> {
        if !self.is_incomplete {
            self.files.finish()?;
        } else if !self.shared.files.is_empty() {
            self.host.tell("an answer is missing, so a file that was to hold it is left as it was");
        }
        match self.answerer.question().totals(&self.totals).filter(|_| !self.shared.wants_json) {
            Some(totals) if self.shared.reading.keep_records => {
                self.out.flush().map_err(unprintable)?;
                self.host.tell_totals(&totals);
            }
            Some(totals) => writeln!(self.out, "{totals}").map_err(unprintable)?,
            None => {}
        }
        Ok(self.status)
    }
}
