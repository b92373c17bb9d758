uniform vec4 box;  // left, bottom, right and top, as shares of the window
in vec4 p3d_Vertex;
out vec2 uv;

void main() {
    uv = mix(box.xy, box.zw, 0.5 + 0.5 * p3d_Vertex.xy);
    gl_Position = vec4(2.0 * uv - 1.0, 0.0, 1.0);
}
