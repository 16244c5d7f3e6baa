// One node's move in the averaging of small maps.
//
// The unknown is each node's correction to a position that the host holds in f64, so f32 only has
// to resolve the change. The move is second-order Richardson: with momentum 1 it is a plain sweep,
// and otherwise it converges at the rate of Chebyshev's method, with no inner product.

struct SweepNode {
    // From the node to the mean of its neighbours, before any correction.
    step: vec2<f32>,
    gain: f32,
    momentum: f32,
}

// `spread` is the sum, over the neighbours, of their correction minus this node's.
fn relax(node: SweepNode, degree: u32, spread: vec2<f32>, now: vec2<f32>, before: vec2<f32>) -> vec2<f32> {
    let moved = now + node.gain * (node.step + spread / f32(max(degree, 1u)));
    return before + node.momentum * (moved - before);
}
