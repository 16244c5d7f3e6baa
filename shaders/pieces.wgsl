// Edges, arrowheads and vertices. Each instance is one quad that faces the eye.

const LINE: u32 = 0u;
const ARROW: u32 = 1u;
const VERTEX: u32 = 2u;
const DOT: u32 = 3u;
const JOINT: u32 = 4u;
const SQUARE_VERTEX: u32 = 5u;
const LIT: u32 = 10u;
// It is added to the ink of a wide line.
const BOLD: u32 = 256u;
// Inks from this one on are those of a field.
const FIRST_CLASS: u32 = 13u;
// The bits of a ball's form.
const HOLLOW: u32 = 1u;
const SQUARE: u32 = 2u;
const TINTED: u32 = 4u;

struct Piece {
    @location(0) ends: vec2<u32>,
    @location(1) wrap: vec2<i32>,
    // Which piece of its stroke this is, and of how many.
    @location(2) part: vec2<u32>,
    // Its ink and its kind.
    @location(3) look: vec2<u32>,
}

struct Quad {
    @builtin(position) position: vec4<f32>,
    @location(0) flat: vec2<f32>,
    // In pixels: the way from the middle, and half the width.
    @location(1) @interpolate(linear) offset: vec3<f32>,
    @location(2) colour: vec4<f32>,
    @location(3) @interpolate(flat) form: u32,
}

// The first vertex of a draw tells it its copy of the cell, and whether it shows through the torus.
fn shift_of(index: u32) -> vec2<f32> {
    return vec2<f32>(vec2(index / 4u % 3u, index / 12u % 3u)) - 1.0;
}

fn corner_of(index: u32) -> vec2<f32> {
    return vec2<f32>(vec2(index / 2u % 2u, index % 2u)) * 2.0 - 1.0;
}

// The point at this offset from the middle of the piece, which is brought into the cell, and the
// room there. Folding here lets the nodes move freely.
fn along(piece: Piece, offset: f32, shift: vec2<f32>) -> vec4<f32> {
    let start = nodes[piece.ends.x];
    let step = (nodes[piece.ends.y] + vec4(vec2<f32>(piece.wrap), 0.0, 0.0) - start) / f32(piece.part.y);
    let middle = start + (f32(piece.part.x) + 0.5) * step;
    let moved = select(vec2(0.0), shift - floor(middle.xy), frame.is_torus != 0u);
    return middle + vec4(moved, 0.0, 0.0) + offset * step;
}

fn see(point: vec4<f32>) -> vec3<f32> {
    if frame.is_torus != 0u {
        return project(surface(point.xy));
    }
    return project(point.xyz);
}

fn magnification(room: f32, depth: f32) -> f32 {
    return min(room * frame.scale, frame.greatest_scale) * nearness(depth);
}

fn paint(piece: Piece, index: u32, depth: f32) -> vec4<f32> {
    let haze = f32(frame.has_haze) * saturate(0.25 - 0.45 * depth / frame.radius);
    let strength = select(frame.detail, 1.0, piece.look.x == LIT) * select(1.0, frame.hidden, index >= 36u);
    return vec4(mix(frame.inks[piece.look.x % BOLD].rgb, frame.background.rgb, haze), strength);
}

// Thin lines are spread over more pixels, which keeps a lattice from beating against them.
fn blur(half_width: f32) -> f32 {
    return mix(1.7, 0.9, saturate(half_width));
}

// On a surface, things are moved towards the eye so that they do not sink into it.
fn lifted(depth: f32, thickness: f32) -> f32 {
    return depth + f32(frame.has_surface) * (thickness + frame.lift);
}

fn unit_or_any(vector: vec2<f32>) -> vec2<f32> {
    return select(vec2(1.0, 0.0), normalize(vector), dot(vector, vector) > 1e-12);
}

@vertex
fn stroke(@builtin(vertex_index) index: u32, piece: Piece) -> Quad {
    let corner = corner_of(index);
    let shift = shift_of(index);
    let is_arrow = piece.look.y == ARROW;
    let offset = select(0.5 * corner.x, 0.0, is_arrow);
    let point = along(piece, offset, shift);
    let seen = see(point);
    // Both pieces at a joint find the same direction, so they meet with no gap.
    let chord = see(along(piece, offset + 0.5, shift)).xy - see(along(piece, offset - 0.5, shift)).xy;
    let ahead = unit_or_any(chord);
    var half_width = frame.line * magnification(point.w, seen.z) * select(1.0, 1.9, piece.look.x == LIT || piece.look.x >= BOLD);
    var pixel = seen.xy;
    if is_arrow {
        let half_length = min(5.0 * half_width, frame.arrow * length(chord) * f32(piece.part.y));
        pixel += corner.x * half_length * ahead;
        half_width = select(0.72 * half_length, 0.0, corner.x > 0.0);
    }
    let aside = corner.y * (half_width + blur(half_width));
    let depth = lifted(seen.z, select(4.0, 12.0, is_arrow) * frame.line);
    let position = clip(pixel + aside * vec2(-ahead.y, ahead.x), depth);
    return Quad(position, point.xy, vec3(0.0, aside, half_width), paint(piece, index, seen.z), 0u);
}

// The same for the skin, where the cell fills the target.
@vertex
fn baked_stroke(@builtin(vertex_index) index: u32, piece: Piece) -> Quad {
    let corner = corner_of(index);
    let point = along(piece, 0.5 * corner.x, shift_of(index));
    let ahead = unit_or_any((along(piece, 0.5, vec2(0.0)) - along(piece, -0.5, vec2(0.0))).xy * frame.size);
    let half_width = frame.line * point.w * frame.scale;
    let aside = corner.y * (half_width + blur(half_width));
    let position = clip(point.xy * frame.size + aside * vec2(-ahead.y, ahead.x), 0.0);
    return Quad(position, point.xy, vec3(0.0, aside, half_width), vec4(frame.inks[piece.look.x % BOLD].rgb, f32(piece.look.y == LINE)), 0u);
}

// The share of a bell of radius 1 that lies left of x.
fn left_of(x: f32) -> f32 {
    let t = clamp(x, -1.0, 1.0);
    return 0.5 + t * (15.0 - t * t * (10.0 - 3.0 * t * t)) / 16.0;
}

@fragment
fn fill_stroke(quad: Quad) -> @location(0) vec4<f32> {
    let half_width = quad.offset.z;
    let cover = left_of((half_width - quad.offset.y) / blur(half_width)) - left_of((-half_width - quad.offset.y) / blur(half_width));
    if is_open() && beyond_cell(quad.flat) > frame.margin + 1e-4 {
        discard;
    }
    // A wide line is shaded as a tube.
    let crown = saturate(1.0 - abs(quad.offset.y) / max(half_width, 1e-3)) * saturate(0.5 * half_width - 0.6);
    return vec4(faded(mix(quad.colour.rgb, vec3(1.0), 0.16 * crown), quad.flat), cover * quad.colour.a);
}

@vertex
fn ball(@builtin(vertex_index) index: u32, piece: Piece) -> Quad {
    let point = along(piece, 0.0, shift_of(index));
    let seen = see(point);
    let size = select(select(frame.ball, 3.6 * frame.line, piece.look.y == DOT), frame.line, piece.look.y == JOINT);
    let is_lit = piece.look.x == LIT;
    let radius = max(size * magnification(point.w, seen.z) * select(1.0, 1.15, is_lit), select(0.0, 3.0, is_lit));
    let is_off_sheet = is_open() && beyond_cell(point.xy) > frame.margin + 1e-5;
    let offset = corner_of(index) * select(radius + 1.5, 0.0, is_off_sheet);
    let position = clip(seen.xy + offset, lifted(seen.z + size * select(1.0, 1.2, is_lit), 1.5 * size));
    let is_square = piece.look.y == SQUARE_VERTEX;
    let is_hollow = (piece.look.y == VERTEX || is_square) && frame.holds_labels != 0u;
    let form = u32(is_hollow) * HOLLOW + u32(is_square) * SQUARE + u32(piece.look.x >= FIRST_CLASS) * TINTED;
    return Quad(position, point.xy, vec3(offset, radius), paint(piece, index, seen.z), form);
}

@fragment
fn fill_ball(quad: Quad) -> @location(0) vec4<f32> {
    let radius = quad.offset.z;
    let drawn = max(radius, 1.0);
    let away = select(length(quad.offset.xy), 1.08 * max(abs(quad.offset.x), abs(quad.offset.y)), (quad.form & SQUARE) != 0u);
    let cover = left_of(drawn - away) * (radius / drawn) * (radius / drawn);
    let slope = quad.offset.xy / drawn * vec2(1.0, -1.0);
    let normal = vec3(slope, sqrt(saturate(1.0 - dot(slope, slope))));
    let lit = max(dot(normal, LIGHT), 0.0);
    let gleam = 0.45 * pow(lit, 12.0) * saturate(0.4 * radius - 1.0);
    var colour = mix(quad.colour.rgb * (0.8 + 0.2 * lit), vec3(1.0), gleam);
    if (quad.form & HOLLOW) != 0u {
        let face = frame.background.rgb * (0.88 + 0.12 * lit) + 0.08 * lit * (1.0 - frame.background.rgb);
        colour = mix(quad.colour.rgb, face, select(1.0, 0.5, (quad.form & TINTED) != 0u) * left_of(0.87 * radius - away));
    }
    return vec4(faded(colour, quad.flat), cover * quad.colour.a);
}
