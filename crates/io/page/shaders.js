// The two programs of WebGL: one for triangles, and one for pieces. With `picking`, each paints elements in place of colours.

const COMMON = `#version 300 es
precision highp float;
precision highp int;
uniform highp sampler2D palette, pieces;
uniform mat3 matrix;
uniform vec2 size, pan;
uniform float scale, distance, shrink, strength, least;
// The lenses are numbered: the plane, Poincaré's disc, Klein's, and space.
uniform int lens, lit, theme, picking, thin;

vec3 colourAt(float index) { return texelFetch(palette, ivec2(int(index), theme), 0).rgb; }
vec4 asColour(int element) { return vec4(ivec3(element, element >> 8, element >> 16) & 255, 255.0) / 255.0; }

// Its pixel, its depth, and the pixels for a length of 1 there. This is the twin of \`see\` in lenses.js.
vec4 see(vec3 point) {
  if (lens < 3) point.z = lens == 0 ? 1.0 : sqrt(1.0 + dot(point.xy, point.xy));
  vec3 p = matrix * point;
  float k = lens == 0 ? 1.0 : lens == 1 ? 1.0 / (1.0 + p.z) : lens == 2 ? 1.0 / p.z : distance / (distance - p.z);
  return vec4(p.xy * k * scale + pan, lens == 3 ? p.z : 0.0, scale * k * (lens == 2 ? sqrt(k) : 1.0));
}

vec4 onScreen(vec2 pixel, float depth) { return vec4(2.0 * pixel / size, -0.5 * depth, 1.0); }
`;

export const TRIANGLES = [`${COMMON}
layout(location = 0) in vec3 point;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 look;
flat out vec4 colour;
out vec3 turned;
void main() {
  vec4 seen = see(point);
  int element = int(look.y);
  vec3 own = mix(colourAt(look.x), colourAt(10.0), element == lit ? 0.4 : 0.0);
  colour = picking == 1 ? asColour(element) : vec4(own, 1.0);
  turned = matrix * normal;
  gl_Position = onScreen(seen.xy, seen.z);
}`, `${COMMON}
flat in vec4 colour;
in vec3 turned;
out vec4 result;
void main() {
  result = colour;
  if (lens == 3 && picking == 0) {
    // A surface may have one side, so it is lit on that which faces the eye.
    vec3 normal = normalize(turned) * (turned.z < 0.0 ? -1.0 : 1.0);
    result.rgb *= 0.6 + 0.16 * normal.z + 0.28 * max(dot(normal, vec3(-0.35, 0.5, 0.79)), 0.0);
  }
}`];

// A piece has six corners, or two if it is \`thin\`. The forms are numbered: line, dashes, arrowhead, disc, square.
export const PIECES = [`${COMMON}
flat out vec4 colour;
flat out vec3 shape;
out vec2 place;
const vec2 CORNERS[6] = vec2[](vec2(0, -1), vec2(1, 1), vec2(1, -1), vec2(0, -1), vec2(0, 1), vec2(1, 1));
void main() {
  int corners = thin == 1 ? 2 : 6, index = gl_VertexID / corners;
  vec2 corner = CORNERS[gl_VertexID % corners];
  ivec2 at = ivec2(3 * (index % 640), index / 640);
  vec4 a = texelFetch(pieces, at, 0), b = texelFetch(pieces, at + ivec2(1, 0), 0), c = texelFetch(pieces, at + ivec2(2, 0), 0);
  float form = b.w;
  int element = int(c.y);
  vec4 from = see(a.xyz), to = form > 2.5 ? from : see(vec3(a.w, b.xy));
  vec2 ahead = length(to.xy - from.xy) > 1e-4 ? normalize(to.xy - from.xy) : vec2(1.0, 0.0);
  if (form == 2.0) from = to = 0.5 * (from + to);
  vec4 seen = mix(from, to, corner.x);
  float radius = b.z * shrink * seen.w * (form == 2.0 ? 6.0 : 1.0), span = length(to.xy - from.xy);
  if (element == lit) radius = form > 2.5 ? max(radius + 1.5, 4.0) : form == 2.0 ? 1.3 * radius : max(2.0 * radius, 1.5);
  if (picking == 1) radius = element == 0 ? 0.0 : max(radius, least * (form > 2.5 ? 2.0 : 1.0));
  // What is finer than a pixel gets paler.
  float cover = sqrt(clamp(2.0 * radius, 0.02, 1.0));
  colour = picking == 1 ? asColour(element) : vec4(colourAt(element == lit ? 10.0 : c.x), 1.0) * cover * strength;
  shape = vec3(picking == 1 && element == 0 ? -9.0 : max(radius, 0.5), span, form);
  float reach = thin == 1 ? 0.0 : shape.x + 1.0;
  place = vec2(mix(-reach, span + reach, corner.x), corner.y * reach);
  float lift = lens == 3 ? 0.012 + (form > 2.5 ? 1.6 : 3.0) * max(radius, 1.0) / seen.w : 0.0;
  gl_Position = onScreen(from.xy + place.x * ahead + place.y * vec2(-ahead.y, ahead.x), seen.z + lift);
}`, `${COMMON}
flat in vec4 colour;
flat in vec3 shape;
in vec2 place;
out vec4 result;
void main() {
  float radius = shape.x, form = shape.z;
  float outside = length(vec2(place.x - clamp(place.x, 0.0, shape.y), place.y)) - radius;
  if (form == 2.0) outside = max(-place.x - 0.8 * radius, 0.35 * (place.x - radius) + 0.94 * abs(place.y));
  if (form == 4.0) outside = max(abs(place.x), abs(place.y)) - 0.9 * radius;
  if (form == 1.0 && picking == 0 && fract(place.x / (6.0 + 8.0 * radius)) > 0.6) discard;
  float cover = clamp(0.5 - outside, 0.0, 1.0);
  if (cover < (picking == 1 ? 0.5 : 0.05)) discard;
  result = picking == 1 ? colour : colour * cover;
}`];
