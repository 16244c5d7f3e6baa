//! Rubik's cube, as permutations of its stickers by quarter turns.
//!
//! The faces come in the order up, left, front, right, back, down. The stickers of each are numbered row
//! by row, as they lie when the cube is unfolded round its front. A centre never moves, and has no number.

use super::cycle_notation::Cycles;

/// x is to the right, y up, and z to the front.
type Vector = [i32; 3];

/// For each face as it is seen from outside: its normal, its way to the right, and its way down.
const FACES: [[Vector; 3]; 6] = [
    [[0, 1, 0], [1, 0, 0], [0, 0, 1]],
    [[-1, 0, 0], [0, 0, 1], [0, -1, 0]],
    [[0, 0, 1], [1, 0, 0], [0, -1, 0]],
    [[1, 0, 0], [0, 0, -1], [0, -1, 0]],
    [[0, 0, -1], [-1, 0, 0], [0, -1, 0]],
    [[0, -1, 0], [1, 0, 0], [0, 0, -1]],
];

fn point(face: [Vector; 3], [out, right, down]: Vector) -> Vector {
    [0, 1, 2].map(|i| out * face[0][i] + right * face[1][i] + down * face[2][i])
}

fn coordinates(face: [Vector; 3], point: Vector) -> Vector {
    face.map(|axis| (0..3).map(|i| axis[i] * point[i]).sum())
}

/// The clockwise turn of each face, for a `side` of 2 or 3. The small cube has no centres to hold it, so only
/// up, front and right are turned, and one corner stays.
pub(super) fn quarter_turns(side: i32) -> Vec<Cycles> {
    // A sticker is two units wide, so that its middle has whole coordinates.
    let steps = || (1 - side..side).step_by(2);
    let places = || steps().flat_map(|down| steps().map(move |right| [side, right, down]));
    let on_face = |face| places().filter(|own| own[1..] != [0, 0]).map(move |own| point(face, own));
    let stickers = Vec::from_iter(FACES.into_iter().flat_map(on_face));
    let number =
        |own: Vector| stickers.iter().take_while(|&&other| other != own).count() as u64 + 1;

    let turn = |face: [Vector; 3]| {
        let turned = |&own: &Vector| {
            let [out, right, down] = coordinates(face, own);
            Some(point(face, [out, -down, right]))
        };
        let cycle =
            |&own| Vec::from_iter(std::iter::successors(Some(own), turned).take(4).map(number));
        let moved = stickers.iter().filter(|&&own| coordinates(face, own)[0] >= side - 1);
        // Each cycle is listed once, from its least sticker.
        moved.map(cycle).filter(|own| own.iter().min() == own.first()).collect()
    };
    let is_turned = |[normal, ..]: &[Vector; 3]| side == 3 || normal.contains(&1);
    FACES.into_iter().filter(is_turned).map(turn).collect()
}
