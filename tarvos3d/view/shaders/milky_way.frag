uniform sampler2D p3d_Texture0;
in vec4 colour;
in vec2 uv;
out vec4 result;

void main() {
    float glow = texture(p3d_Texture0, uv).r;
    result = vec4(colour.rgb * glow * mix(vec3(0.78, 0.88, 1.1), vec3(1.12, 1.0, 0.88), glow), 1.0);
}
