//! Graphs to start from. Their pictures are drawn by the program, one after another.

use std::sync::mpsc;

use egui::{ColorImage, TextureHandle, Ui, vec2};
use toroidal::graphs::{Control, DEFAULT_SIZE_LIMIT};
use toroidal::io::{Labelling, Style, Theme};

use crate::Renderer;
use crate::render::GpuScene;

const ENTRIES: [(&str, &str); 12] = [
    ("heawood", "Seven hexagons that all touch"),
    ("K7", "The largest complete graph that fits"),
    ("petersen", "Not planar, but toroidal"),
    ("pappus", "Nine hexagons in three colours"),
    ("nauru", "A Cayley graph of S4"),
    ("K4,4", "Eight squares"),
    ("K5", "Six embeddings to step through"),
    ("K8", "Proved not to fit"),
    ("grid:16,6", "A square lattice"),
    ("hex:18,7", "A carbon nanotorus"),
    ("tri:24,10", "A triangular lattice"),
    ("cayley:(1,2),(1,2,3,4)", "A group, coloured by generator"),
];
const PIXELS: [u32; 2] = [440, 300];

#[derive(Default)]
pub(super) struct Gallery {
    pictures: Vec<TextureHandle>,
    coming: Option<(Theme, mpsc::Receiver<ColorImage>)>,
}

fn picture(
    renderer: &Renderer,
    name: &str,
    theme: Theme,
) -> Result<ColorImage, Box<dyn std::error::Error>> {
    let (subject, mut style, mut pixels) =
        (toroidal::graphs::named(name, DEFAULT_SIZE_LIMIT)?, Style::default(), Vec::new());
    (style.theme, style.labels) = (theme, Labelling::Never);
    let gpu_scene =
        GpuScene::new(renderer, toroidal::draw(&subject)?.report(&subject).scene(&style), false)?;
    renderer.bands(&gpu_scene, &style, PIXELS, &Control::default(), |band| {
        std::io::Write::write_all(&mut pixels, band)
    })?;
    Ok(ColorImage::from_rgba_unmultiplied(PIXELS.map(|side| side as usize), &pixels))
}

impl Gallery {
    pub(super) fn update(&mut self, renderer: &Renderer, theme: Theme, context: &egui::Context) {
        if self.coming.take_if(|(own, _)| *own != theme).is_some() {
            self.pictures.clear();
        }
        let (_, coming) = self.coming.get_or_insert_with(|| {
            let ((sender, receiver), renderer, context) =
                (mpsc::channel(), renderer.clone(), context.clone());
            // Without its pictures the gallery still has its names.
            let _ = std::thread::Builder::new().spawn(move || {
                let mut pictures =
                    ENTRIES.iter().map_while(|(name, _)| picture(&renderer, name, theme).ok());
                pictures.try_for_each(|picture| {
                    sender.send(picture).map(|()| context.request_repaint())
                })
            });
            (theme, receiver)
        });
        self.pictures.extend(
            coming
                .try_iter()
                .map(|picture| context.load_texture("gallery", picture, Default::default())),
        );
    }

    /// Gives the name that was picked. `paste` is the key for that, in words.
    pub(super) fn show(&self, ui: &mut Ui, paste: &str, takes_drops: bool) -> Option<&'static str> {
        let mut picked = None;
        ui.heading("Draw a graph on the torus");
        ui.label(if takes_drops {
            format!("Pick one below, type a name on the left, paste one with {paste}, or drop a file here.")
        } else {
            format!(
                "Pick one below, type a name on the left, or paste one with {paste}. Dropping a file does not \
                work on Wayland: use Open, or copy the file and paste it."
            )
        });
        ui.add_space(6.0);
        let size = vec2(PIXELS[0] as f32, PIXELS[1] as f32) / 2.0;
        let columns = ((ui.available_width() / (size.x + 20.0)) as usize).max(1);
        egui::ScrollArea::vertical().show(ui, |ui| {
            egui::Grid::new("gallery").spacing([10.0, 14.0]).min_col_width(size.x + 8.0).show(
                ui,
                |ui| {
                    for (index, (name, about)) in ENTRIES.into_iter().enumerate() {
                        ui.vertical(|ui| {
                            let button = self.pictures.get(index).map_or_else(
                                || egui::Button::new(name),
                                |picture| egui::Button::image((picture.id(), size)),
                            );
                            if ui.add(button.min_size(size)).clicked() {
                                picked = Some(name);
                            }
                            ui.strong(name);
                            ui.label(about);
                        });
                        if (index + 1) % columns == 0 {
                            ui.end_row();
                        }
                    }
                },
            );
        });
        picked
    }
}
