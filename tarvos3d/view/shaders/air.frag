uniform vec4 p3d_ColorScale;
in float height_km;
in vec3 glow;
out vec4 result;

void main() {
    float thickness = height_km > 0.0 ? exp(-height_km / 38.0) * (1.0 - height_km / 170.0) : exp(height_km / 9.0);
    result = vec4(mix(glow * vec3(0.55, 0.75, 1.0), glow * 1.15, thickness), thickness * p3d_ColorScale.a);
}
