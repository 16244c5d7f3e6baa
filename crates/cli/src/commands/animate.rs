//! `toroidal draw --animate`.

use clap::{Arg, value_parser};
use toroidal::batch::Chunks;
use toroidal::io::{OutputFile, Reader};
use toroidal::tasks::{Averaging, DrawResult, Method, SurfaceChoice};
use toroidal::{Answerer, Status, Task};
use toroidal_viewer::{Animation, AnimationKind, Motion, Renderer};

use crate::call::Call;
use crate::failure::Failure;
use crate::flags::one_of;
use crate::interrupt;
use crate::progress::tell;
use crate::terminal::unwritable;

const MOTIONS: &[(&str, Motion)] =
    &[("roll", Motion::Roll), ("averaging", Motion::Averaging), ("turn", Motion::Turn)];

pub(super) fn flags() -> [Arg; 2] {
    let animate =
        Arg::new("animate").long("animate").value_name("MOTION").value_parser(one_of(MOTIONS));
    let frames = Arg::new("frames")
        .long("frames")
        .value_name("N")
        .value_parser(value_parser!(u16).range(2..=2000));
    [
        animate
            .requires("output")
            .conflicts_with_all(["all", "keep"])
            .help("Write an animation of the torus in 3D, as .gif or .png"),
        frames
            .requires("animate")
            .help("Its number of frames, of which twenty make a second [default: 60]"),
    ]
}

pub(super) fn run(call: Call) -> Result<Status, Failure> {
    let (batch, Call { matches, mut request, out }) = (call.batch(), call);
    let motion = *matches.get_one::<Motion>("animate").expect("it was given");
    request.prepare()?.iter().for_each(tell);
    if matches!(&request.task, Task::Draw(wanted) if wanted.on.surface != SurfaceChoice::Torus) {
        return Err(Failure::usage("--animate is for --surface torus"));
    }
    let mut files = Vec::new();
    for path in &batch.files {
        let kind = AnimationKind::of(path)
            .map_err(|cause| Failure::usage(format!("{}: {cause}", path.display())))?;
        files.push((path, kind, OutputFile::create(path).map_err(unwritable(path))?));
    }
    let renderer = Renderer::new().map_err(Failure::new)?;
    let reader = Reader::open(&batch.source, request.shared.reading.clone())?;
    let chunk = Chunks::new(reader).next_up_to(1)?.filter(|chunk| chunk.is_single);
    let subject =
        chunk.ok_or_else(|| Failure::usage("--animate takes one graph"))?.subjects.remove(0);
    interrupt::set_has_graphs(true);
    // A drawing that has been averaged would stand still.
    if motion == Motion::Averaging && subject.drawing.is_none() {
        request.shared.options.iterations.get_or_insert(0);
        if request.shared.options.method == Method::Auto && !request.shared.is_spectral() {
            request.shared.options.method = Method::Reduction;
        }
    }
    let shared = request.shared.clone();
    let answer = Answerer::new(request)?.answer(subject, None)?;
    answer.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
    let result = answer.get::<DrawResult>().expect("that is what draw gives on the torus");
    let shown =
        (&*answer.subject, &result.drawing, &result.report(&answer.subject).scene(&shared.style));
    for (path, kind, mut file) in files {
        let mut animation = Animation::new(motion, kind);
        animation.frames = matches.get_one("frames").copied().unwrap_or(animation.frames);
        animation.through_dual = shared.options.averaging == Averaging::Dual;
        let written = renderer.write_animation(
            shown,
            animation,
            &shared.style,
            &interrupt::control(),
            &mut file,
        );
        interrupt::check()?;
        written
            .map_err(std::io::Error::other)
            .and_then(|()| file.finish())
            .map_err(unwritable(path))?;
    }
    if shared.wants_json { answer.write_json(out) } else { writeln!(out, "{answer}") }?;
    Ok(Status::Answered)
}
