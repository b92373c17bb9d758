uniform sampler2D p3d_Texture0;
uniform sampler2D lights_water;
in vec2 uv;
in vec3 outward;
in vec3 from_camera;
out vec4 result;

void main() {
    vec3 normal = normalize(outward);
    vec3 to_camera = -normalize(from_camera);
    vec3 map = texture(p3d_Texture0, uv).rgb;
    vec2 extra = texture(lights_water, uv).rg;
    float sun_height = dot(normal, sun.xyz);
    float facing = max(dot(normal, to_camera), 0.0);

    vec3 ground = mix(map * (1.45 - 0.5 * map), map * 0.55 + vec3(0.02, 0.085, 0.2), extra.g);
    float day = smoothstep(-0.10, 0.08, sun_height);
    vec3 daylight = mix(vec3(1.0, 0.74, 0.56), vec3(1.0), smoothstep(0.0, 0.2, sun_height));
    vec3 lit = ground * daylight * (0.36 + 0.7 * sqrt(max(sun_height, 0.0) + 0.01));
    float glint = max(dot(normal, normalize(sun.xyz + to_camera)), 0.0);
    lit += extra.g * daylight * vec3(0.5, 0.44, 0.32) / (1.0 + (1.0 - glint) * (260.0 + 6000.0 * (1.0 - glint)));

    vec3 night = dot(map, vec3(0.3, 0.5, 0.2)) * vec3(0.13, 0.17, 0.27) + mix(vec3(0.028, 0.04, 0.07), vec3(0.008, 0.018, 0.045), extra.g);
    night += extra.r * vec3(1.25, 0.92, 0.5) * (1.0 - smoothstep(-0.12, 0.0, sun_height));

    float haze = 1.0 - facing;
    haze = 0.05 + 0.75 * haze * haze * haze;
    vec3 seen = mix(mix(night, lit, day), air_glow(sun_height), haze * (0.35 + 0.65 * day));
    result = vec4(seen, 1.0);  // the ring of air smooths the limb
}
