// A catalogue from space. Dots grow as they come near, and dim in the shadow and in front of the globe.
uniform mat4 p3d_ModelViewProjectionMatrix;
uniform mat4 p3d_ModelMatrix;
uniform vec4 p3d_ColorScale;
in vec4 p3d_Vertex;
in vec4 p3d_Color;
in float radius;
flat out vec4 colour;
flat out vec3 disc;  // its centre and radius, in pixels

const float NEAR_KM = 1500.0;
const float CROWDED_FROM_KM = 25000.0;  // from further away, the low orbits shrink to a few pixels

void main() {
    gl_Position = p3d_ModelViewProjectionMatrix * p3d_Vertex;
    vec3 from_camera = (p3d_ModelMatrix * p3d_Vertex).xyz;
    float far_km = length(from_camera);
    float near = NEAR_KM / (NEAR_KM + far_km);
    float ahead_km = max(-dot(eye.xyz, from_camera) / far_km, 0.0);
    float off_globe = smoothstep(0.9, 1.0, length(eye.xyz + from_camera * ahead_km / far_km) / EARTH_KM);
    float room = clamp(CROWDED_FROM_KM * length(p3d_Vertex.xyz) / (EARTH_KM * far_km), 0.25, 1.0);
    colour = p3d_Color * p3d_ColorScale;
    colour.a = mix(colour.a * mix(colour.a, 1.0, off_globe), p3d_ColorScale.a, near) * room;
    colour.a *= 0.5 + 0.5 * sunlight(from_camera);
    float radius_px = (radius + 1.3 * near) * viewport.z;
    disc = vec3((0.5 + 0.5 * gl_Position.xy / gl_Position.w) * viewport.xy, radius_px);
    gl_PointSize = 2.0 * radius_px + 0.5;
    // What is well behind the globe is dropped here, which spares a software renderer the dot.
    if (off_globe == 0.0 && far_km > ahead_km && ahead_km > 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
