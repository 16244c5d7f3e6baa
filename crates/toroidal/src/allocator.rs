//! The system's allocator, with a request for huge pages on large blocks, and a gauge for `bench`.
//!
//! A large graph is walked at random and its arrays live briefly. With small pages, page faults and
//! missed translations then take a good part of the time, and more as the graph grows.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};

/// To be made the global allocator.
pub struct Allocator {
    /// What happens when the system has no more memory. If it returns, Rust aborts. It must not allocate.
    pub when_exhausted: fn(),
}

/// Ends the process as any other failure of the command does.
pub fn end_for_lack_of_memory() {
    #[cfg(target_os = "linux")]
    {
        const MESSAGE: &str = "toroidal: error: out of memory; the work is too large for this machine or its limits\n";
        // SAFETY: the message is valid for its length, and `_exit` runs no handlers.
        unsafe {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(1)
        }
    }
}

static IS_GAUGED: AtomicBool = AtomicBool::new(false);
static LEVEL: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// Runs `work`, and gives the most bytes by which the heap grew meanwhile.
pub fn gauged(work: &mut dyn FnMut()) -> u64 {
    LEVEL.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    IS_GAUGED.store(true, Relaxed);
    work();
    IS_GAUGED.store(false, Relaxed);
    PEAK.load(Relaxed) as u64
}

#[inline]
fn gauge(change: isize) {
    if IS_GAUGED.load(Relaxed) {
        PEAK.fetch_max(LEVEL.fetch_add(change, Relaxed) + change, Relaxed);
    }
}

impl Allocator {
    #[inline]
    fn advised(&self, block: *mut u8, size: usize) -> *mut u8 {
        if block.is_null() {
            (self.when_exhausted)();
        } else {
            ask_for_huge_pages(block, size);
        }
        block
    }
}

#[cfg(target_os = "linux")]
#[inline]
fn ask_for_huge_pages(block: *mut u8, size: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    if size >= 2 * HUGE_PAGE {
        // Advice on a part would split the block's mapping, and it could then grow only by copying.
        const PAGE: usize = 4096;
        let before = block.addr() % PAGE;
        // SAFETY: this advice changes no contents, and the kernel checks the range.
        unsafe {
            libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE)
        };
    }
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_: *mut u8, _: usize) {}

// SAFETY: every call goes to the system's allocator unchanged, and a block comes back unchanged.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        gauge(layout.size() as isize);
        // SAFETY: the caller's promises are those that `System` needs.
        self.advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        gauge(layout.size() as isize);
        // SAFETY: as above.
        self.advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        gauge(size as isize - layout.size() as isize);
        // SAFETY: as above.
        self.advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        gauge(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
