//! The size of submissions, and their stamps.

use std::sync::atomic::Ordering::Relaxed;

use toroidal_core::backend::{Averager, Schedule};

use super::{gpu, system};
use crate::queue::{Binding, Dispatch, Queue};
use toroidal_shaders::kernels::STAMP;

#[test]
fn a_slow_device_gets_smaller_submissions_and_the_same_result() {
    let Some(gpu) = gpu() else { return };
    for sides in [vec![40], vec![15; 40]] {
        let [(few, whole), (many, cut)] = [u64::MAX, 1].map(|allowance| {
            let mut systems = Vec::from_iter(sides.iter().map(|&side| system(side)));
            gpu.device.allowance.store(allowance, Relaxed);
            gpu.start_meter();
            gpu.average(&mut systems, Schedule::Iterations(30)).unwrap();
            (gpu.stop_meter().submissions, systems)
        });
        assert!(few == 1 && many > 1, "{few} and {many}");
        assert!(whole.iter().zip(&cut).all(|(a, b)| a.positions() == b.positions()));
    }
}

#[test]
fn a_submission_that_left_no_stamp_is_a_failure() {
    let Some(gpu) = gpu() else { return };
    let mut queue = Queue::new(&gpu.device);
    let bindings = vec![Binding::Whole(gpu.device.zeros(4))];
    queue.push(Dispatch { kernel: STAMP, bindings, groups: 1, bytes: 8, bytes_again: 0 });
    queue.finish(&[], &mut |_| ()).unwrap();
    // As if a watchdog had ended that submission.
    queue.stamps = gpu.device.zeros(4);
    let results = [gpu.device.zeros(4)];
    let failure = queue.finish(&results, &mut |_| panic!("a result was taken")).unwrap_err();
    assert!(failure.0.contains("before it was done") && gpu.device.health().is_err());
}
