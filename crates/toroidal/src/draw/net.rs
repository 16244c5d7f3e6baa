//! The drawing of a periodic net, which keeps its shifts.

use toroidal_core::{Fault, Setting, Subject};

use super::DrawResult;
use crate::Error;
use crate::candidate::MethodUsed;
use crate::drawer::Drawer;
use crate::options::{Averaging, Method, Prefer};

impl Drawer {
    /// The barycentric placement. `None` unless `subject` is a net, and no other layout or map is asked for.
    pub(super) fn draw_net(&self, subject: &Subject) -> Result<Option<DrawResult>, Error> {
        let options = &self.options;
        let is_plain = (options.method, options.prefer, options.averaging)
            == (Method::Auto, Prefer::Auto, Averaging::Auto)
            && !options.is_spectral()
            && options.iterations.is_none()
            && subject.cosets.is_none();
        let Some(net) = subject.net.as_ref().filter(|_| is_plain) else { return Ok(None) };
        let control = self.control();
        // There is no drawing without it, and one cell is soon placed.
        let drawing = net.placement(&control.overtime(None))?.drawing(&subject.graph);
        let drawing = drawing.filter(|own| {
            subject.embedding.as_ref().is_none_or(|given| own.has_rotations_of(given.map()))
        });
        let Some(drawing) = drawing else { return Ok(None) };
        let mut result = DrawResult::of_saved(subject, drawing, &control)?;
        result.method = MethodUsed::Barycentric.as_str();
        Ok(Some(result))
    }
}

impl DrawResult {
    /// What is amiss with it as a drawing of the net of `subject`, if that has one.
    pub(crate) fn warning_on_net(&self, subject: &Subject) -> Option<String> {
        subject.net.as_ref()?;
        if self.method() != MethodUsed::Barycentric {
            return Some(
                "this layout does not keep the shifts of the net, so it may show another net"
                    .into(),
            );
        }
        let faults = self.certificate.faults();
        let label = |v| format!("{:?}", subject.labels.get(v));
        let fault = match *faults
            .iter()
            .find(|own| matches!(own, Fault::SamePosition(..)))
            .or(faults.first())?
        {
            Fault::SamePosition(u, v) => {
                format!("vertices meet, such as {} and {}", label(u), label(v))
            }
            Fault::ThroughVertex(_, v) => {
                format!("edges pass through vertices, such as {}", label(v))
            }
            _ => "edges cross".into(),
        };
        Some(format!(
            "in the barycentric placement of the net, {fault}; {} draws the bare graph, with any wraps",
            Setting::IgnoreEmbedding
        ))
    }
}
