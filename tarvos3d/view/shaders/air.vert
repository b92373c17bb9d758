// A ring round the limb. A vertex is the cosine and sine of its angle, and its height in km.
uniform mat4 p3d_ModelViewProjectionMatrix;
in vec4 p3d_Vertex;
out float height_km;
out vec3 glow;

const vec3 AXES_KM = vec3(EARTH_KM, EARTH_KM, 6356.752);

void main() {
    vec3 camera = eye.xyz / AXES_KM;
    float far = length(camera);
    vec3 up = camera / far;
    vec3 across = normalize(cross(up, abs(up.z) < 0.9 ? vec3(0, 0, 1) : vec3(1, 0, 0)));
    float radius = min(1.0 + p3d_Vertex.z / EARTH_KM, far * 0.9995);
    vec3 sideways = across * p3d_Vertex.x + cross(up, across) * p3d_Vertex.y;
    vec3 grazed = radius * (up * radius / far + sideways * sqrt(1.0 - radius * radius / (far * far)));
    height_km = p3d_Vertex.z;
    glow = air_glow(dot(grazed, sun.xyz));
    gl_Position = p3d_ModelViewProjectionMatrix * vec4(grazed * AXES_KM, 1.0);
}
