//! Animations, and labels in other scripts, from the window's renderer.

use std::io::Cursor;

use crate::running::{Folder, has_gpu, skip};

fn frames(png: Vec<u8>) -> Vec<Vec<u8>> {
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let count = reader.info().animation_control.map_or(1, |own| own.num_frames);
    let frame = |_| {
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        pixels
    };
    (0..count).map(frame).collect()
}

fn differences(a: &[u8], b: &[u8]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a.abs_diff(**b) > 24).count()
}

#[test]
fn each_motion_moves_and_meets_the_still_picture() {
    if !has_gpu() {
        return;
    }
    let folder = Folder::new();
    folder.ok("draw heawood --3d --size 160x120 -o still.png", "");
    let still = frames(folder.bytes("still.png")).remove(0);
    for (motion, at_rest) in [("roll", Some(3)), ("turn", Some(0)), ("averaging", None)] {
        folder
            .ok(&format!("draw heawood --animate {motion} --frames 4 --size 160x120 -o a.png"), "");
        let frames = frames(folder.bytes("a.png"));
        assert_eq!(frames.len(), 4);
        assert!(differences(&frames[0], &frames[1]) > 300, "{motion}");
        assert!(at_rest.is_none_or(|index| differences(&frames[index], &still) == 0), "{motion}");
    }
    folder.ok("draw K7 --animate turn --frames 2 --size 40x30 -o a.gif", "");
    assert!(folder.bytes("a.gif").starts_with(b"GIF89a\x28\0\x1e\0"));
    folder.run("draw K7 --animate turn -o a.svg", "").assert_fails(2, ".gif");
    folder.run("draw - --animate turn -o b.gif", "D~{\nF~~~w\n").assert_fails(2, "one graph");
}

#[test]
fn labels_in_other_scripts_come_from_the_systems_fonts() {
    if !has_gpu() {
        return;
    }
    let folder = Folder::new();
    if folder.shell("fc-list :lang=zh").out.is_empty() {
        return skip("a font with Chinese letters");
    }
    for kind in ["--3d ", ""] {
        // With no font, both pairs would be the same boxes.
        let [first, second] = ["東京 大阪\n", "北海 九州\n"].map(|edge| {
            folder.ok(&format!("draw - {kind}--labels always --size 400x300 -o a.png"), edge);
            frames(folder.bytes("a.png")).remove(0)
        });
        assert!(differences(&first, &second) >= 30, "{kind}");
    }
}
