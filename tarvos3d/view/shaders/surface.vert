uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;
uniform vec4 p3d_ColorScale;
in vec4 p3d_Vertex;
in vec4 p3d_Color;
in vec2 p3d_MultiTexCoord0;
out vec4 colour;
out vec2 uv;
out vec3 outward;  // the normal, for a sphere round the model's origin
out vec3 from_camera;

void main() {
    gl_Position = p3d_ModelViewProjectionMatrix * p3d_Vertex;
    colour = p3d_Color * p3d_ColorScale;
    uv = p3d_MultiTexCoord0;
    outward = normalize(mat3(p3d_ModelMatrix) * p3d_Vertex.xyz + 1e-12);
    from_camera = (p3d_ModelMatrix * p3d_Vertex).xyz;
}
