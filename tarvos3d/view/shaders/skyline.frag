uniform sampler2D p3d_Texture0;  // the globe's grain: two slopes, fine patches and broad streaks
uniform vec3 shading;            // how much the two slopes and the patches change the colour
in vec4 colour;
in vec2 uv;                      // turns of azimuth and of altitude
out vec4 result;

void main() {
    vec4 broad = texture(p3d_Texture0, uv * vec2(1.0, 0.6)) - 0.5;
    vec4 fine = texture(p3d_Texture0, uv * vec2(5.0, 4.0) + 0.012 * broad.rg) - 0.5;
    float relief = dot(0.9 * broad.rgb + 0.55 * fine.rgb, shading);
    float clear = smoothstep(0.0, 0.06, uv.y);  // of the haze in the valley
    result = vec4(colour.rgb * (1.0 + clear * relief * vec3(1.15, 1.0, 0.6)), colour.a);
}
