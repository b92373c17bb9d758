in vec4 colour;
out vec4 result;

void main() {
    // Noise of one step hides the bands in a dark gradient.
    float noise = fract(52.98 * fract(dot(gl_FragCoord.xy, vec2(0.06711, 0.005837)))) - 0.5;
    result = vec4(colour.rgb + noise / 255.0, colour.a);
}
