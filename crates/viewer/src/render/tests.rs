//! Holds the shaders to their twins on the host, by the pixels that they make.

use std::mem::offset_of;

use glam::{DVec2, Vec3Swizzles};
use toroidal::graphs::Control;
use toroidal::io::{Camera, Labelling, Scene, Style};
use toroidal_figure::unstable::SceneView;
use wgpu::naga;

use super::frame::Frame;
use super::screenshot::TILE;
use super::*;

pub(crate) fn renderer() -> Option<Renderer> {
    let opened = Renderer::new();
    if let Err(cause) = &opened {
        assert!(std::env::var_os("CI").is_none(), "CI must run the GPU tests: {cause}");
        // Written past the test harness, which would hide it.
        let _ =
            std::io::Write::write_fmt(&mut std::io::stderr(), format_args!("skipped: {cause}\n"));
    }
    opened.ok()
}

fn scene(name: &str, style: &Style) -> Scene {
    let subject = toroidal::graphs::named(name, 10_000_000).unwrap();
    toroidal::draw(&subject).unwrap().report(&subject).scene(style)
}

struct Picture(Vec<u8>, usize);

impl Picture {
    fn new(renderer: &Renderer, scene: &Scene, style: &Style, size: [u32; 2]) -> Self {
        let (gpu_scene, mut bytes) =
            (GpuScene::new(renderer, scene.clone(), false).unwrap(), Vec::new());
        renderer
            .bands(&gpu_scene, style, size, &Control::default(), |band| {
                std::io::Write::write_all(&mut bytes, band)
            })
            .unwrap();
        assert_eq!(bytes.len() as u32, 4 * size[0] * size[1]);
        Self(bytes, size[0] as usize)
    }

    fn green(&self, pixel: DVec2) -> u8 {
        self.0[4 * (pixel.y as usize * self.1 + pixel.x as usize) + 1]
    }
}

#[test]
fn rust_and_wgsl_agree_on_the_frame() {
    let module = naga::front::wgsl::parse_str(toroidal_shaders::SHEET).unwrap();
    let (_, frame) =
        module.types.iter().find(|(_, own)| own.name.as_deref() == Some("Frame")).unwrap();
    let naga::TypeInner::Struct { members, span } = &frame.inner else {
        panic!("Frame is no struct")
    };
    macro_rules! offsets {
        ($($field:ident)*) => { [$((stringify!($field), offset_of!(Frame, $field))),*] };
    }
    let in_rust = offsets!(rotation origin size distance scale greatest_scale radius sheet facing rolled margin
        opacity ball line detail skin is_torus is_swapped holds_labels has_haze has_surface lift hidden arrow background surface tints inks);
    let in_wgsl = Vec::from_iter(
        members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)),
    );
    assert_eq!((in_wgsl, *span as usize), (in_rust.into(), size_of::<Frame>()));
    assert!(toroidal_shaders::SHEET.contains(&format!("STEPS: u32 = {}u", pass::STRIPS)));
}

#[test]
fn vertices_show_where_the_host_expects_them_unless_they_are_hidden() {
    let Some(renderer) = renderer() else { return };
    let mut style = Style::default();
    style.labels = Labelling::Never;
    let scene = scene("tri:5,4", &style);
    let (mut shown, mut hidden) = (0, 0);
    for (roll, swapped, standing) in [
        (0.0, false, false),
        (0.3, true, false),
        (0.75, false, false),
        (1.0, true, false),
        (1.0, false, true),
    ] {
        (style.torus.roll, style.torus.swapped, style.torus.standing) = (roll, swapped, standing);
        let (scene_view, picture) = (
            SceneView::new(scene.as_ref(), &style, [640.0, 480.0]),
            Picture::new(&renderer, &scene, &style, [640, 480]),
        );
        for (v, node) in scene.as_ref().graph.vertices().zip(&scene.as_ref().nodes) {
            let seen = scene_view.see(node.point.into());
            if !scene_view.hides(seen, 0.0) {
                assert!(picture.green(seen.xy()) < 90, "vertex {v:?} at roll {roll}");
                assert_eq!(scene_view.vertex_at(seen.xy(), 1.0), Some(v));
                shown += 1;
            } else if scene_view.hides(seen, 1.0) {
                // An edge in front may happen to pass there.
                hidden += if picture.green(seen.xy()) > 90 { 1 } else { -3 };
            }
        }
    }
    assert!(shown > 40 && hidden > 5, "{shown} shown, {hidden} hidden");
}

#[test]
fn a_picture_wider_than_the_largest_texture_has_no_seam() {
    let Some(renderer) = renderer() else { return };
    let (mut style, width) =
        (Style::default(), renderer.device().limits().max_texture_dimension_2d + 500);
    let scene = scene("heawood", &style);
    let mut camera = Camera::new(0.0, 46.0);
    (camera.zoom, camera.target) = (f64::from(width) / 40.0, [0.0, -1.5]);
    (style.camera, style.labels) = (Some(camera), Labelling::Never);
    let (scene_view, picture) = (
        SceneView::new(scene.as_ref(), &style, [width.into(), 24.0]),
        Picture::new(&renderer, &scene, &style, [width, 24]),
    );
    for x in (TILE[0]..width).step_by(TILE[0] as usize).map(f64::from) {
        let [left, right] = [x - 1.0, x].map(|x| picture.green(DVec2::new(x, 12.0)));
        assert!(left.abs_diff(right) <= 2, "{left} beside {right} at {x}");
        assert_eq!(right < 255, scene_view.point_at(DVec2::new(x, 12.0)).is_some());
    }
    assert!(picture.green(DVec2::new(f64::from(width) / 2.0, 12.0)) < 255);
}

#[test]
fn a_fine_lattice_is_a_smooth_tone_from_afar_and_lines_from_near() {
    let Some(renderer) = renderer() else { return };
    let mut style = Style::default();
    let scene = scene("grid:400,400", &style);
    let mut roughness = |zoom: f64| {
        let mut camera = Camera::new(0.0, 46.0);
        (camera.zoom, camera.target) = (zoom, [0.0, -1.5]);
        style.camera = Some(camera);
        let picture = Picture::new(&renderer, &scene, &style, [400, 300]);
        let row = Vec::from_iter((160..205).map(|x| picture.green(DVec2::new(x.into(), 150.0))));
        let quads = renderer.measure(scene.clone(), &style, [400, 300], 0).unwrap().quads;
        (row.windows(2).map(|pair| pair[0].abs_diff(pair[1])).max().unwrap(), quads)
    };
    let (far, near) = (roughness(1.0), roughness(20.0));
    assert!(far.0 <= 3 && far.1 == 0, "{far:?}");
    assert!(near.0 > 20 && (1..48_000).contains(&near.1), "{near:?}");
}

#[test]
fn the_shader_moves_a_tiling_as_the_host_does() {
    use toroidal::io::DiscModel::{Klein, Poincare};
    use toroidal_core::unstable::Isometry;
    use toroidal_figure::unstable::SurfaceScene;
    const SIDE: u32 = 256;
    let Some(renderer) = renderer() else { return };
    for (name, surface, model) in [
        ("K8", "auto", Poincare),
        ("K8", "auto", Klein),
        ("cube", "auto", Poincare),
        ("K4,4", "non-orientable", Poincare),
    ] {
        let (subject, mut style, mut wanted) = (
            toroidal::open(name).unwrap(),
            Style::default(),
            toroidal::tasks::SurfaceOptions::default(),
        );
        (style.model, style.tints, wanted.surface) = (model, false, surface.parse().unwrap());
        let result = toroidal::tasks::Drawer::new(Default::default())
            .unwrap()
            .draw_on_surface(&subject, &wanted)
            .unwrap();
        let scene = SurfaceScene::of_domain(&subject, result.tiles().unwrap(), &style);
        let curvature = scene.tiling.curvature;
        let isometry = Isometry::turn(1.0, curvature)
            * Isometry::shift(0.5, curvature)
            * Isometry::mirror(curvature);
        let lens = Lens::new(isometry, curvature, scene.usual_room(), 1.0, &style, [SIDE; 2]);
        let target = RenderTarget::new(&renderer, [SIDE; 2]);
        GpuTiling::new(&renderer, &scene, &style).draw(&renderer, &lens, &target);
        let (bytes, stride) = renderer.read(target.picture.texture()).unwrap();
        // The high byte of the alpha, as a 16-bit float.
        let alpha = |point| {
            let (pixel, _) =
                lens.see(point).filter(|([x, y], _)| x.hypot(*y) < 0.42 * f64::from(SIDE))?;
            let [x, y] = [pixel[0], -pixel[1]].map(|own| (own + f64::from(SIDE / 2)) as usize);
            Some(bytes[y * stride + 8 * x + 7])
        };
        let at_vertices =
            Vec::from_iter(scene.tiling.vertices.iter().filter_map(|own| alpha(own.point)));
        assert!(
            !at_vertices.is_empty() && at_vertices.iter().all(|&own| own >= 0x38),
            "{name}: {at_vertices:?}"
        );
        assert!(
            scene.tiling.faces.iter().filter_map(|own| alpha(own.centre)).all(|own| own == 0),
            "{name}"
        );
    }
}
