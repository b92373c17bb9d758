uniform sampler2D p3d_Texture0;
in vec4 colour;
in vec2 uv;
out vec4 result;

void main() {
    result = colour * texture(p3d_Texture0, uv);
}
