//! The window: winit's events go to egui, and a frame is drawn only when one is asked for.

mod controls;
mod dialogs;
mod gallery;
mod interface;
mod passes;
mod status;
mod surface_viewport;
mod viewport;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use toroidal::io::{ReadOptions, Style};
use toroidal::{AnnotationOptions, Options, SurfaceOptions};
use toroidal_gpu::Gpu;
use toroidal_gpu::unstable::SharedGpu;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::{Window, WindowId};

use crate::render::Compositor;
use crate::work::{Destination, Showing, Workbench};
use crate::{Error, Renderer};
use interface::Interface;

/// What the window starts with. Start from the default and change fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Launch {
    /// A file or a name; `None` opens the gallery.
    pub graph: Option<PathBuf>,
    /// How graphs are read.
    pub reading: ReadOptions,
    /// How they are drawn.
    pub options: Options,
    /// How they look at first.
    pub style: Style,
    /// Which drawing is shown at first.
    pub showing: Showing,
    /// What is shown beyond each graph.
    pub annotation: AnnotationOptions,
    /// The surface that is shown at first; `None` for the torus.
    pub surface: Option<SurfaceOptions>,
}

/// Opens the window, and returns when it is closed. Call it once, on the main thread.
pub fn view(launch: Launch) -> Result<(), Error> {
    let events = EventLoop::with_user_event().build().map_err(no_display)?;
    let mut application = Application {
        launch: Some(launch),
        proxy: events.create_proxy(),
        open: None,
        due: None,
        failure: None,
    };
    events.run_app(&mut application).map_err(no_display)?;
    application.failure.map_or(Ok(()), Err)
}

fn no_display(cause: impl std::fmt::Display) -> Error {
    // winit puts a place in its own source before the cause.
    let cause = cause.to_string();
    let cause = cause
        .split_once(".rs:")
        .and_then(|(_, rest)| rest.split_once(": "))
        .map_or(&*cause, |(_, rest)| rest);
    Error::NoDisplay(cause.trim_end_matches('.').into())
}

struct Application {
    launch: Option<Launch>,
    /// Carries the time at which a frame is wanted.
    proxy: EventLoopProxy<Instant>,
    open: Option<Open>,
    due: Option<Instant>,
    failure: Option<Error>,
}

struct Open {
    interface: Interface,
    input: egui_winit::State,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    is_configured: bool,
    title: String,
    window: Arc<Window>,
}

impl Open {
    fn new(
        events: &ActiveEventLoop,
        launch: Launch,
        proxy: EventLoopProxy<Instant>,
    ) -> Result<Self, Error> {
        let attributes = Window::default_attributes()
            .with_title("toroidal")
            .with_inner_size(winit::dpi::LogicalSize::new(1280, 800));
        let window = Arc::new(events.create_window(attributes).map_err(no_display)?);
        let instance = SharedGpu::instance();
        // With no driver there is no surface either, and then it is the driver that is missing.
        let surface = instance
            .create_surface(Arc::clone(&window))
            .map_err(|cause| Gpu::any().map_or_else(Error::from, |_| no_display(cause)))?;
        let renderer = Renderer::on(SharedGpu::showing(&instance, &surface)?);
        let (adapter, device, _) = renderer.gpu().handles();
        let mut configuration = surface
            .get_default_config(adapter, 1, 1)
            .ok_or_else(|| no_display("the adapter cannot show it"))?;
        let is_plain = |format: &_| {
            matches!(format, wgpu::TextureFormat::Bgra8Unorm | wgpu::TextureFormat::Rgba8Unorm)
        };
        let formats = surface.get_capabilities(adapter).formats;
        configuration.format = formats.into_iter().find(is_plain).unwrap_or(configuration.format);
        configuration.present_mode = wgpu::PresentMode::AutoVsync;

        let context = egui::Context::default();
        context.set_request_repaint_callback(move |request| {
            // The loop may have ended, and a frame may be wanted never.
            let _ = Instant::now().checked_add(request.delay).map(|due| proxy.send_event(due));
        });
        let largest = Some(device.limits().max_texture_dimension_2d as usize);
        let (root, scale) = (egui::ViewportId::ROOT, Some(window.scale_factor() as f32));
        let input = egui_winit::State::new(context.clone(), root, &window, scale, None, largest);
        let compositor = Compositor::new(&renderer, configuration.format);
        let waker = Arc::new(move || context.request_repaint());
        let mut workbench =
            Workbench::new(renderer, launch.reading, launch.options, launch.style, waker);
        (workbench.showing, workbench.annotation) = (launch.showing, launch.annotation);
        launch.surface.into_iter().for_each(|surface| workbench.surface = surface);
        let interface = Interface::new(workbench, compositor, launch.graph);
        Ok(Self {
            interface,
            input,
            surface,
            configuration,
            is_configured: false,
            title: String::new(),
            window,
        })
    }

    fn frame(&mut self) {
        let context = self.input.egui_ctx().clone();
        // Every pass acts on its input, and only the last is painted.
        let mut output = egui::FullOutput::default();
        for pass in passes::split(self.input.take_egui_input(&self.window)) {
            output.append(context.run_ui(pass, |ui| self.interface.show(ui)));
        }
        self.input.handle_platform_output(&self.window, output.platform_output);
        self.interface.compositor.add_textures(&mut output.textures_delta);
        if let Some(frame) = self.next_texture() {
            let meshes = context.tessellate(output.shapes, output.pixels_per_point);
            self.interface.compositor.paint(&meshes, &frame.texture, output.pixels_per_point);
            self.window.pre_present_notify();
            self.interface.workbench.renderer.queue().present(frame);
        }
        self.interface.compositor.free_textures(&mut output.textures_delta);
        let title = self.interface.title();
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }

    /// `None` while the window has no area, or cannot be drawn on.
    fn next_texture(&mut self) -> Option<wgpu::SurfaceTexture> {
        let device = self.interface.workbench.renderer.device();
        let configuration = &mut self.configuration;
        let size =
            drawable(self.window.inner_size().into(), device.limits().max_texture_dimension_2d)?;
        if !std::mem::replace(&mut self.is_configured, true)
            || size != [configuration.width, configuration.height]
        {
            [configuration.width, configuration.height] = size;
            self.surface.configure(device, configuration);
        }
        match self.surface.get_current_texture() {
            wgpu::CurrentSurfaceTexture::Success(frame) => Some(frame),
            wgpu::CurrentSurfaceTexture::Suboptimal(frame) => {
                self.is_configured = false;
                Some(frame)
            }
            wgpu::CurrentSurfaceTexture::Occluded | wgpu::CurrentSurfaceTexture::Validation => None,
            _ => {
                self.is_configured = false;
                self.input.egui_ctx().request_repaint_after(std::time::Duration::from_millis(50));
                None
            }
        }
    }
}

/// The size of the texture for an area of this `size`; `None` if there is none.
fn drawable(size: [u32; 2], largest: u32) -> Option<[u32; 2]> {
    (!size.contains(&0)).then(|| size.map(|side| side.min(largest)))
}

impl ApplicationHandler<Instant> for Application {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match self.launch.take().map(|launch| Open::new(events, launch, self.proxy.clone())) {
            Some(Ok(open)) => self.open.insert(open).window.request_redraw(),
            Some(Err(failure)) => {
                self.failure = Some(failure);
                events.exit();
            }
            None => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, due: Instant) {
        self.due = Some(self.due.map_or(due, |earlier| earlier.min(due)));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        let wants_frame = open.input.on_window_event(&open.window, &event).repaint;
        match event {
            WindowEvent::RedrawRequested => open.frame(),
            WindowEvent::CloseRequested => {
                open.interface.workbench.ask_to(Destination::Quit);
                open.window.request_redraw();
            }
            WindowEvent::Destroyed => events.exit(),
            _ if wants_frame => open.window.request_redraw(),
            _ => {}
        }
        if open.interface.workbench.has_quit {
            events.exit();
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if let (Some(_), Some(open)) = (self.due.take_if(|due| *due <= Instant::now()), &self.open)
        {
            open.window.request_redraw();
        }
        events.set_control_flow(self.due.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    /// The clipboard and the surface must go before the display does.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.open = None;
    }
}

#[cfg(test)]
mod tests {
    use super::drawable;

    #[test]
    fn a_window_with_no_area_is_not_drawn_and_a_huge_one_is_cut() {
        assert_eq!([[0, 0], [0, 600], [800, 0]].map(|size| drawable(size, 8192)), [None; 3]);
        assert_eq!(drawable([20_000, 600], 8192), Some([8192, 600]));
    }
}
