//! The task of drawing: once on the torus, once for each embedding, or on a surface of its own.

use std::borrow::Cow;
use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize};
use toroidal_core::{Setting, Subject, Verdict};
use toroidal_io::{FileKind, Listing, write_json};

use super::embed::VERDICTS;
use super::surface::{self, SurfaceChoice, SurfaceOptions};
use crate::Error;
use crate::answer::{Answer, Place, Status, Targets, TaskResult};
use crate::candidate::MethodUsed;
use crate::draw::DrawResult;
use crate::options::{Backend, Method, Prefer};
use crate::question::{Context, FileNeeds, Question, SharedOptions, Totals, Value};

/// What to draw. Start from the default and change fields.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DrawOptions {
    /// Every cellular embedding, and not just one drawing. Off the torus, they are those of the least genus that is found.
    pub all: bool,
    /// Off the torus, take embeddings with so many handles or crosscaps.
    pub genus: Option<usize>,
    /// The surface. By default it is the torus.
    pub on: SurfaceOptions,
}

impl Default for DrawOptions {
    fn default() -> Self {
        let on = SurfaceOptions { surface: SurfaceChoice::Torus, ..SurfaceOptions::default() };
        Self { all: false, genus: None, on }
    }
}

impl DrawOptions {
    fn is_on_torus(&self) -> bool {
        self.on.surface == SurfaceChoice::Torus
    }

    fn lists(&self) -> bool {
        self.all || self.genus.is_some()
    }

    fn check_conflicts(&self, shared: &SharedOptions) -> Result<(), Error> {
        use Setting::{All, Automorphism, Cosets, Genus, Keep, Planes, Radius, Rotation, Surface};
        let [method, prefer] = [Setting::Method, Setting::Prefer];
        let lays_out_torus = shared.is_spectral()
            || shared.options.method != Method::Auto
            || shared.options.prefer != Prefer::Auto
            || shared.options.layout_by.is_some()
            || shared.annotation.cosets.is_some();
        let layout_by = Setting::LayoutBy;
        let (setting, cause) = match self.is_on_torus() {
            true if self.on.radius.is_some() || self.on.rotation.is_some() => {
                (Surface, format!("{Radius} and {Rotation} need {Surface} auto or non-orientable"))
            }
            true if self.genus.is_some() => {
                (Surface, format!("{Genus} needs {Surface} auto or non-orientable"))
            }
            true if self.all && shared.is_spectral() => {
                (All, format!("{All} needs the search, which the spectral method does not use"))
            }
            true if shared.options.layout_by.is_some()
                && (self.all || shared.annotation.cosets.is_some()) =>
            {
                (layout_by, format!("{layout_by} cannot be used with {All} or {Cosets}"))
            }
            false
                if self.on.surface == SurfaceChoice::Plane
                    && (self.lists() || self.on.radius.is_some() || self.on.rotation.is_some()) =>
            {
                (
                    Surface,
                    format!("{All}, {Genus}, {Radius} and {Rotation} are not for {Surface} plane"),
                )
            }
            false if lays_out_torus => {
                let all = format!(
                    "{method}, {prefer}, {layout_by}, {Cosets}, {Planes} and {Automorphism}"
                );
                (Surface, format!("{all} are for {Surface} torus"))
            }
            false if !shared.keep.is_empty() => {
                (Surface, format!("{Keep} is for {Surface} torus; toroidal genus has it too"))
            }
            false if self.lists() && (self.on.radius.is_some() || self.on.rotation.is_some()) => {
                (All, format!("{All} and {Genus} cannot be used with {Radius} or {Rotation}"))
            }
            _ => return Ok(()),
        };
        Err(Error::usage(setting, cause))
    }
}

impl Question for DrawOptions {
    fn answer(&self, subject: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        if !self.is_on_torus() && self.lists() {
            surface::several::answer(&self.on, self.genus, self.all, &subject, context)
        } else if !self.is_on_torus() {
            surface::answer(&self.on, &subject, None, context)
        } else if self.all {
            let drawings = Drawings(context.drawer.draw_embeddings(&subject)?);
            Ok(Answer::new(subject, drawings))
        } else {
            let result = context.drawer.draw(&*subject)?;
            Ok(Answer { warning: result.warning_on_net(&subject), ..Answer::new(subject, result) })
        }
    }

    fn answer_group(&self, group: Arc<Subject>, context: Context) -> Result<Answer, Error> {
        if self.is_on_torus() {
            let wanted = &context.shared.annotation;
            if self.all || wanted.cosets.is_none() {
                return Err(toroidal_core::unstable::not_listed().into());
            }
            return Ok(context.drawer.draw_cosets(&group, wanted)?.into_answer());
        }
        self.answer(group, context)
    }

    /// The GPU averages all graphs in one batch.
    fn answer_in_step(
        &self,
        subjects: &[Arc<Subject>],
        context: Context,
    ) -> Option<Vec<Result<Answer, Error>>> {
        let is_batched = context.shared.options.backend == Backend::Gpu
            && self.is_on_torus()
            && !self.all
            && subjects.iter().all(|own| own.net.is_none());
        is_batched.then(|| {
            let copies = Vec::from_iter(subjects.iter().map(|own| Subject::clone(own)));
            let results = context.drawer.draw_all(&copies).into_iter().zip(subjects);
            results.map(|(result, subject)| Ok(Answer::new(Arc::clone(subject), result?))).collect()
        })
    }

    fn set(&mut self, value: Value) -> Result<bool, Error> {
        match value.setting {
            Setting::All => self.all = value.switch()?,
            Setting::Genus => self.genus = Some(value.whole_number()?),
            Setting::Surface => self.on.surface = value.choice(SurfaceChoice::NAMES)?,
            Setting::Radius => self.on.radius = Some(value.whole_number()?),
            Setting::Rotation => self.on.rotation = Some(value.text()?.into()),
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn prepare(&mut self, shared: &mut SharedOptions) -> Result<Option<String>, Error> {
        self.check_conflicts(shared)?;
        shared.reading.ignore_embedding |= shared.is_spectral();
        if self.on.radius.is_some() {
            shared.reading.most_listed = Some(0);
        } else if shared.annotation.cosets.is_some() && !self.all {
            shared.reading.listing = Listing::WithinLimit;
        }
        Ok(None)
    }

    fn annotates(&self) -> bool {
        !self.is_on_torus()
    }

    fn notes_on(&self, subject: &Subject, shared: &SharedOptions) -> Vec<String> {
        if self.is_on_torus() { shared.options.notes_on(subject) } else { Vec::new() }
    }

    fn advice_on_size(&self) -> Option<String> {
        let way_out = if self.is_on_torus() {
            format!("{} auto", Setting::Cosets)
        } else {
            Setting::Radius.to_string()
        };
        (self.on.radius.is_none() && !self.all)
            .then(|| format!("with {way_out}, a permutation group may have any order"))
    }

    fn file_needs(&self) -> FileNeeds<'_> {
        FileNeeds { has_sheets: self.all, ..FileNeeds::default() }
    }

    fn verdicts(&self) -> &'static [&'static str] {
        match self.on.surface {
            SurfaceChoice::Torus | SurfaceChoice::Plane => &VERDICTS,
            _ => &surface::VERDICTS,
        }
    }

    fn totals(&self, totals: &Totals) -> Option<String> {
        totals.lines(self.is_on_torus().then_some("drawn crossing-free"))
    }
}

impl TaskResult for DrawResult {
    fn json(&self, subject: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        write_json(&self.report(subject), out)
    }

    fn show(&self, subject: &Subject, targets: &mut Targets) -> Result<(), Error> {
        if self.method() != MethodUsed::Barycentric || !targets.has(FileKind::is_view) {
            return targets.write(&self.report(subject));
        }
        // The net's own basis may be sheared at will, so pictures take the shortest one.
        targets.write_where(|kind| !kind.is_view(), &self.report(subject))?;
        let mut shown = self.edited(self.drawing.clone().evened(), &targets.drawer.control())?;
        shown.method = self.method;
        targets.write_where(FileKind::is_view, &shown.report(subject))
    }

    fn verdict(&self) -> Option<Cow<'static, str>> {
        Some(self.verdict.as_str().into())
    }

    /// A drawing was asked for, and there is one, whatever the verdict.
    fn status(&self) -> Status {
        Status::Answered
    }

    fn count(&self) -> u64 {
        self.certificate.is_crossing_free().into()
    }

    fn summary(&self, place: Place) -> Option<String> {
        place.is_single.then(|| {
            if self.verdict == Verdict::Planar
                || self.certificate.is_crossing_free()
                || self.method() == MethodUsed::Barycentric
            {
                return self.to_string();
            }
            let surface = Setting::Surface;
            let advice = self.advice().map_or(String::new(), |line| format!("\n{line}"));
            format!(
                "{self}\n{surface} auto draws it without crossings, on a surface of its own{advice}"
            )
        })
    }

    /// A map on another surface is a surprise, and so is an embedding that could not be drawn.
    fn remark(&self, subject: &Subject) -> Option<String> {
        let embeds = matches!(self.verdict, Verdict::Planar | Verdict::Toroidal);
        self.reason.clone().filter(|_| subject.embedding.is_some() || embeds)
    }
}

/// A drawing of each cellular torus embedding of one graph. A graph with none has its one best drawing.
#[derive(Clone, Debug)]
pub struct Drawings(Vec<DrawResult>);

impl Drawings {
    /// There is at least one.
    pub fn all(&self) -> &[DrawResult] {
        &self.0
    }

    fn further_lines(&self) -> String {
        let line = |DrawResult { certificate, method, backend, .. }: &DrawResult| {
            format!("\ndrawing: {certificate}; method {method}, backend {backend}")
        };
        self.0[1..].iter().map(line).collect()
    }
}

impl Answer {
    /// One answer for each drawing, if it is of all embeddings, and otherwise itself.
    pub fn split(self) -> Vec<Self> {
        if let Some(several) = self.get::<surface::several::Several>() {
            let told = |one: &Self| Self {
                result: Arc::clone(&one.result),
                subject: Arc::clone(&one.subject),
                ..self.clone()
            };
            return several.answers.iter().map(told).collect();
        }
        let Some(drawings) = self.get::<Drawings>() else { return vec![self] };
        drawings
            .0
            .iter()
            .map(|one| Self { result: Arc::new(one.clone()), ..self.clone() })
            .collect()
    }
}

/// The first drawing in full, and one line for each further one.
impl fmt::Display for Drawings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}", self.0[0], self.further_lines())
    }
}

impl TaskResult for Drawings {
    fn json(&self, subject: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        self.0.iter().try_for_each(|one| one.json(subject, out))
    }

    fn show(&self, subject: &Subject, targets: &mut Targets) -> Result<(), Error> {
        self.0.iter().try_for_each(|one| {
            targets.next_drawing();
            one.show(subject, targets)
        })
    }

    fn verdict(&self) -> Option<Cow<'static, str>> {
        TaskResult::verdict(&self.0[0])
    }

    fn status(&self) -> Status {
        self.0[0].status()
    }

    fn count(&self) -> u64 {
        self.0.iter().map(TaskResult::count).sum()
    }

    fn summary(&self, place: Place) -> Option<String> {
        Some(self.0[0].summary(place)? + &self.further_lines())
    }

    fn remark(&self, subject: &Subject) -> Option<String> {
        self.0[0].remark(subject)
    }
}
