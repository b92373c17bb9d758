// Each segment is a quad, widened on the screen: a core profile has no wide or smooth lines.
uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;
uniform vec4 p3d_ColorScale;
uniform vec2 style;  // the width, and how much the Earth's shadow dims it
in vec4 p3d_Vertex;
in vec4 p3d_Color;
in vec4 other;  // the segment's other end, and in w the side: its sign as seen from here, and 2 at the far end
out vec4 colour;
noperspective out float across_px;

vec4 in_front(vec4 end, vec4 rest) {
    float behind = end.z + end.w, ahead = rest.z + rest.w;
    return behind < 0.0 && ahead > 0.0 ? mix(end, rest, 1.001 * behind / (behind - ahead)) : end;
}

void main() {
    vec4 a = p3d_ModelViewProjectionMatrix * p3d_Vertex;
    vec4 b = p3d_ModelViewProjectionMatrix * vec4(other.xyz, 1.0);
    vec4 here = in_front(a, b), there = in_front(b, a);
    vec2 along = (there.xy / there.w - here.xy / here.w) * viewport.xy;
    along /= max(length(along), 1e-9);
    float reach_px = sign(other.w) * (0.5 * style.x * viewport.z + 0.6);
    across_px = abs(other.w) > 1.5 ? -reach_px : reach_px;
    gl_Position = here + vec4(vec2(-along.y, along.x) * 2.0 * reach_px / viewport.xy * here.w, 0.0, 0.0);
    colour = p3d_Color * p3d_ColorScale;
    float shade = style.y * (1.0 - sunlight((p3d_ModelMatrix * p3d_Vertex).xyz));
    colour = mix(colour, vec4(0.42, 0.48, 0.66, 0.55 * colour.a), shade);
}
