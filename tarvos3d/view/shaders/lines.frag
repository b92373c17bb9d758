uniform vec2 style;
in vec4 colour;
noperspective in float across_px;
out vec4 result;

void main() {
    result = vec4(colour.rgb, colour.a * clamp(0.5 * style.x * viewport.z + 0.5 - abs(across_px), 0.0, 1.0));
}
