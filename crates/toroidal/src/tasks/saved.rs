//! An answer of which only the JSON was kept, as in a pickle. Its other views are made from that.

use std::sync::Arc;
use std::{fmt, io};

use serde::Deserialize;
use serde::de::IgnoredAny;
use toroidal_core::{Subject, Verdict};
use toroidal_io::{Reader, Report};

use super::{EmbedOptions, GenusOptions, XyzOptions};
use crate::Error;
use crate::answer::{Answer, Targets, TaskResult, is_json};

struct Saved {
    json: Arc<str>,
    summary: String,
}

/// What the reader of graphs passes over.
#[derive(Deserialize)]
struct Claims {
    format: Option<String>,
    verdict: Option<String>,
    edges: Option<IgnoredAny>,
}

impl Answer {
    /// The answer about `subject` that had this `json` and this `summary`.
    #[doc(hidden)]
    pub fn of_saved(subject: Arc<Subject>, json: Arc<str>, summary: String) -> Self {
        Self::new(subject, Saved { json, summary })
    }
}

impl Saved {
    /// The graph, with what was found.
    fn read(&self) -> Result<(Subject, Verdict), Error> {
        let claims: Claims = serde_json::from_str(&self.json).map_err(Error::refusal)?;
        let has_no_drawing =
            matches!(claims.format.as_deref(), Some("toroidal-tiling" | "toroidal-cosets"));
        if claims.edges.is_none() || has_no_drawing {
            return Err(Error::refusal(
                "once unpickled, a spectrum or a tiling is saved only as JSON, and so are layers and cosets",
            ));
        }
        let verdict = claims.verdict.and_then(|word| word.parse().ok()).unwrap_or(Verdict::Unknown);
        Ok((Reader::read_back(Arc::clone(&self.json).into())?, verdict))
    }
}

impl TaskResult for Saved {
    fn json(&self, _: &Subject, out: &mut dyn io::Write) -> io::Result<()> {
        out.write_all(self.json.as_bytes())
    }

    fn show(&self, shown: &Subject, targets: &mut Targets) -> Result<(), Error> {
        targets.write_json(shown, &|out| self.json(shown, out))?;
        targets.kinds.retain(|&kind| !is_json(kind));
        if targets.kinds.is_empty() {
            return Ok(());
        }
        let ((mut subject, verdict), drawer) = (self.read()?, targets.drawer);
        subject.annotation = shown.annotation.clone();
        // A given embedding and given points are kept, so these tasks do not search for them again.
        if let Some(&wanted) = targets.wanted::<EmbedOptions>() {
            drawer.embed(&subject, wanted)?.show(&subject, targets)
        } else if targets.wanted::<GenusOptions>().is_some() {
            let non_orientable =
                subject.embedding.as_ref().is_some_and(|own| !own.map().is_orientable());
            let wanted = GenusOptions { non_orientable, ..GenusOptions::default() };
            drawer.genus(&subject, wanted)?.show(&subject, targets)
        } else if targets.wanted::<XyzOptions>().is_some() && subject.points.is_some() {
            drawer.xyz(&subject, &XyzOptions::default())?.show(&subject, targets)
        } else if let Some(drawing) =
            subject.drawing.as_ref().filter(|_| subject.upward_on.is_none())
        {
            let certificate = drawing.certify(&drawer.options.control)?;
            let mut report = Report::new(&subject, drawing, &certificate);
            report.verdict = verdict;
            targets.write(&report)
        } else {
            targets.write(&drawer.convert(&subject, &targets.kinds)?)
        }
    }
}

impl fmt::Display for Saved {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.summary)
    }
}
