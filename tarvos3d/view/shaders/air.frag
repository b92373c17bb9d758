uniform vec4 p3d_ColorScale;
in float height_km;
in vec3 glow;
out vec4 result;

void main() {
    // From far away the air is thinner than a pixel, and is widened so that it stays smooth.
    float pixel_km = fwidth(height_km);
    float above = exp(-height_km / max(38.0, 1.5 * pixel_km)) * (1.0 - height_km / 170.0);
    float below = exp(height_km / (4.0 + 2.0 * pixel_km)) * (1.0 + height_km / 170.0);
    float thickness = height_km > 0.0 ? above : below;
    result = vec4(mix(glow * vec3(0.55, 0.75, 1.0), glow * 1.15, thickness), thickness * p3d_ColorScale.a);
}
