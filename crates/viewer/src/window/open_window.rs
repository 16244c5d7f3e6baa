//! The window once it is open: its frames, and its way back from a lost device.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy, OwnedDisplayHandle};
use winit::keyboard::Key;
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use winit::window::Window;

use super::file_dialog::FileDialog;
use super::interface::Interface;
use super::screen::{NoTexture, Screen};
use super::{Launch, no_display, passes};
use crate::render::{Compositor, context_with_fonts};
use crate::work::{Destination, Waker, Workbench};
use crate::{Error, Renderer};

/// After a frame that could not be drawn, the next is tried so much later, times their number.
const RETRY: Duration = Duration::from_millis(50);
/// A surface that is still lost after so many is given up, with its device.
const MOST_MISSED_FRAMES: u32 = 8;
/// A device that fails again within this time is opened ever more rarely, but at least this often.
const LONGEST_PAUSE: Duration = Duration::from_secs(20);

/// Work in the background has this long to let go of a lost device.
const LETTING_GO: Duration = Duration::from_secs(3);
pub(super) struct OpenWindow {
    pub(super) interface: Interface,
    input: egui_winit::State,
    /// `None` while there is no device.
    screen: Option<Screen>,
    /// The device that was lost, and when, while background work still holds it.
    lost: Option<(Renderer, Instant)>,
    /// When a device was last opened, and how long after that the next may be.
    opened: (Instant, Duration),
    is_hidden: bool,
    /// Ctrl, or Cmd on macOS.
    is_command_down: bool,
    /// How many in a row could not be drawn.
    missed_frames: u32,
    title: String,
    proxy: EventLoopProxy<Instant>,
    display: OwnedDisplayHandle,
    window: Arc<Window>,
}

fn input_of(window: &Window, screen: &Screen, proxy: EventLoopProxy<Instant>) -> egui_winit::State {
    let context = context_with_fonts();
    context.set_request_repaint_callback(move |request| {
        // The loop may have ended, and a frame may be wanted never.
        let _ = Instant::now().checked_add(request.delay).map(|due| proxy.send_event(due));
    });
    let largest = Some(screen.renderer.device().limits().max_texture_dimension_2d as usize);
    let (root, scale) = (egui::ViewportId::ROOT, Some(window.scale_factor() as f32));
    egui_winit::State::new(context, root, window, scale, None, largest)
}

impl OpenWindow {
    pub(super) fn new(
        events: &ActiveEventLoop,
        launch: Launch,
        proxy: EventLoopProxy<Instant>,
    ) -> Result<Self, Error> {
        let attributes = Window::default_attributes()
            .with_title("toroidal")
            .with_inner_size(winit::dpi::LogicalSize::new(1280, 800));
        let window = Arc::new(events.create_window(attributes).map_err(no_display)?);
        let display = events.owned_display_handle();
        let screen = Screen::new(&window, &display)?;
        let compositor = Compositor::new(&screen.renderer, screen.configuration.format)?;

        let to_loop = proxy.clone();
        let waker: Waker = Arc::new(move || _ = to_loop.send_event(Instant::now()));
        let file_dialog = FileDialog::new(Arc::clone(&window), Arc::clone(&waker));
        let renderer = screen.renderer.clone();
        let mut shared = toroidal::tasks::SharedOptions::default();
        (shared.reading, shared.options) = (launch.reading, launch.options);
        (shared.annotation, shared.automorphism) = (launch.annotation, launch.automorphism);
        shared.is_3d = launch.is_3d;
        let mut workbench = Workbench::new(renderer, shared, launch.style, waker);
        workbench.showing = launch.showing;
        launch.surface.into_iter().for_each(|surface| workbench.surface = surface);
        dirs::data_local_dir().inspect(|folder| workbench.keep_in(&folder.join("toroidal")));
        let mut interface = Interface::new(workbench, compositor, file_dialog, launch.graph);
        let handle = display.display_handle().map(|handle| handle.as_raw());
        // winit has no drag and drop there.
        interface.takes_drops = !matches!(handle, Ok(RawDisplayHandle::Wayland(_)));
        Ok(Self {
            interface,
            input: input_of(&window, &screen, proxy.clone()),
            screen: Some(screen),
            lost: None,
            opened: (Instant::now(), Duration::ZERO),
            is_hidden: false,
            is_command_down: false,
            missed_frames: 0,
            title: String::new(),
            proxy,
            display,
            window,
        })
    }

    pub(super) fn on_event(&mut self, event: &WindowEvent) {
        let mut wants_frame = self.input.on_window_event(&self.window, event).repaint;
        self.paste_copied_file(event);
        match event {
            WindowEvent::RedrawRequested => return self.frame(),
            WindowEvent::Occluded(is_hidden) => (self.is_hidden, wants_frame) = (*is_hidden, true),
            // Not every system says when a window is uncovered.
            WindowEvent::Focused(true)
            | WindowEvent::Resized(_)
            | WindowEvent::CursorEntered { .. } => {
                (self.is_hidden, wants_frame) = (false, true);
            }
            WindowEvent::ModifiersChanged(keys) => {
                let (keys, is_mac) = (keys.state(), cfg!(target_os = "macos"));
                self.is_command_down = if is_mac { keys.super_key() } else { keys.control_key() };
            }
            WindowEvent::CloseRequested => {
                self.interface.workbench.ask_to(Destination::Quit);
                if self.interface.workbench.question.is_some() {
                    self.window.set_minimized(false);
                    self.window.focus_window();
                }
                wants_frame = true;
            }
            _ => {}
        }
        if wants_frame {
            self.wake();
        }
    }

    /// egui asks the clipboard only for text. For a copied file Explorer has none, and Finder has the
    /// name without its folder.
    fn paste_copied_file(&mut self, event: &WindowEvent) {
        let WindowEvent::KeyboardInput { event, .. } = event else { return };
        let input = self.input.egui_input_mut();
        let is_v =
            matches!(&event.logical_key, Key::Character(key) if key.eq_ignore_ascii_case("v"));
        if !(event.state.is_pressed() && is_v && self.is_command_down) {
            return;
        }
        let files = arboard::Clipboard::new().and_then(|mut own| own.get().file_list());
        let Some(file) = files.ok().and_then(|files| files.into_iter().next()) else { return };
        input.events.retain(|event| !matches!(event, egui::Event::Paste(_)));
        input.events.push(egui::Event::Paste(file.to_string_lossy().into_owned()));
    }

    /// Takes in finished work, and asks for a frame if the window can be seen. On Wayland the compositor
    /// holds that back from a hidden one.
    pub(super) fn wake(&mut self) {
        self.interface.workbench.poll();
        if self.can_be_seen() {
            self.window.request_redraw();
        } else {
            self.update_title();
        }
    }

    fn can_be_seen(&self) -> bool {
        !self.is_hidden && self.window.is_minimized() != Some(true)
    }

    fn wake_after(&self, delay: Duration) {
        let _ = self.proxy.send_event(Instant::now() + delay);
    }

    fn frame(&mut self) {
        if !self.can_be_seen() {
            return;
        }
        self.replace_lost_device();
        let context = self.input.egui_ctx().clone();
        // Every pass acts on its input, and only the last is painted. With no device the keys still work.
        let mut output = egui::FullOutput::default();
        for pass in passes::split(self.input.take_egui_input(&self.window)) {
            // egui shades its letters for the theme that a pass begins with.
            context.set_theme(self.interface.theme());
            output.append(context.run_ui(pass, |ui| self.interface.show(ui)));
        }
        self.input.handle_platform_output(&self.window, output.platform_output);
        let Some(compositor) = &mut self.interface.compositor else {
            // The next device gets a new context, which sends its textures anew.
            output.textures_delta.clear();
            return self.update_title();
        };
        compositor.add_textures(&mut output.textures_delta);
        if let Some(screen) = &mut self.screen {
            let presented = screen.next_texture(&self.window).and_then(|frame| {
                let meshes = context.tessellate(output.shapes, output.pixels_per_point);
                let painted = compositor.paint(&meshes, &frame.texture, output.pixels_per_point);
                painted.map_err(|_| NoTexture::NotNow)?;
                self.window.pre_present_notify();
                let (gpu, queue) = (screen.renderer.gpu(), screen.renderer.queue());
                let shown = gpu.of_surface(|| queue.present(frame));
                shown.filter(|()| gpu.health().is_ok()).ok_or(NoTexture::NotNow)
            });
            match presented {
                Err(NoTexture::Hidden) => self.is_hidden = true,
                Err(NoTexture::NotNow) => {
                    self.missed_frames += 1;
                    self.wake_after(RETRY * self.missed_frames.min(MOST_MISSED_FRAMES));
                    // The display may now belong to another GPU.
                    let is_hopeless = self.missed_frames >= MOST_MISSED_FRAMES;
                    self.screen.take_if(|screen| is_hopeless && screen.is_lost());
                }
                Ok(()) => self.missed_frames = 0,
            }
        }
        self.interface
            .compositor
            .iter_mut()
            .for_each(|own| own.free_textures(&mut output.textures_delta));
        self.update_title();
    }

    fn replace_lost_device(&mut self) {
        if self.screen.as_ref().is_some_and(|screen| screen.renderer.gpu().health().is_ok()) {
            return;
        }
        // A window can have only one surface at a time.
        self.screen = None;
        // DirectX 12 has one device for each adapter. While the lost one is held, it is all that this
        // adapter gives, and the software adapter would be taken.
        if let Some(renderer) = self.interface.workbench.renderer.clone() {
            self.lost = Some((renderer, Instant::now()));
            self.interface.drop_device();
        }
        self.lost
            .take_if(|(renderer, since)| !renderer.is_shared() || since.elapsed() > LETTING_GO);
        if self.lost.is_some() {
            return self.wake_after(RETRY);
        }
        let (age, pause) = (self.opened.0.elapsed(), self.opened.1);
        if age < pause {
            return self.wake_after(pause - age);
        }
        let longer = if age < 2 * LONGEST_PAUSE { 2 * pause } else { Duration::ZERO };
        self.opened = (Instant::now(), longer.clamp(5 * RETRY, LONGEST_PAUSE));
        let opened = Screen::new(&self.window, &self.display).and_then(|screen| {
            Ok((Compositor::new(&screen.renderer, screen.configuration.format)?, screen))
        });
        let Ok((compositor, screen)) = opened else { return self.wake_after(self.opened.1) };
        // A new context sends its fonts anew. It gets the old one's input, and what was folded or focused.
        let mut input = input_of(&self.window, &screen, self.proxy.clone());
        *input.egui_input_mut() = self.input.egui_input().clone();
        let memory = self.input.egui_ctx().memory(Clone::clone);
        input.egui_ctx().memory_mut(|own| *own = memory);
        self.interface.move_to(screen.renderer.clone(), compositor);
        (self.input, self.screen) = (input, Some(screen));
    }

    fn update_title(&mut self) {
        let lack = if self.screen.is_none() { ", waiting for a GPU" } else { "" };
        let title = format!("{}{lack}", self.interface.title());
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }
}
