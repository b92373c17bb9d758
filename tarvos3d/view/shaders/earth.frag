uniform sampler2D colours;       // the land's colour, which runs on a little into the water
uniform sampler2D surface;       // the slopes to the east and north, the distance from the coast, and the lights
uniform sampler2D grain;         // two slopes, fine patches and broad streaks
uniform vec4 detail;             // the grain's repeats, the km at which it fades, the coast line's and the lights' gain
uniform sampler2D cloudiness;
uniform sampler2D puffs;         // the single clouds, which repeat
uniform float cloud_opacity;
in vec2 uv;
in vec3 outward;
in vec3 from_camera;
in vec2 sun_on_map;
out vec4 result;

const vec3 DEEP = vec3(0.03, 0.125, 0.29), SHALLOW = vec3(0.06, 0.24, 0.40);
const vec2 FRAYING = vec2(0.0003, 0.0006);  // of the map: a texel or two
const vec2 PUFF_REPEATS = vec2(44.0, 26.0);
const float PUFFS_FADE_KM = 900.0, CLOUDS_FROM = 0.53;

void main() {
    vec3 normal = normalize(outward);
    float nearness = inversesqrt(dot(from_camera, from_camera));
    vec3 to_camera = -from_camera * nearness;
    float sun_height = dot(normal, sun.xyz);
    float facing = max(dot(normal, to_camera), 0.0);

    // The grain stands for what is finer than the maps: it frays their edges and roughens their slopes.
    vec4 noise = texture(grain, uv * vec2(detail.x, 0.5 * detail.x)) - 0.5;
    float closeness = clamp(detail.y * nearness * facing - 0.15, 0.0, 1.0);
    noise.rgb *= closeness;
    vec3 map = texture(colours, uv + noise.rg * FRAYING).rgb;
    vec4 here = texture(surface, uv);
    float inland_px = (here.b - 0.5) / (fwidth(here.b) + 1e-4);
    float land = clamp(0.5 + inland_px, 0.0, 1.0);
    float shore = detail.z * max(1.0 - 0.9 * abs(inland_px), 0.0) * min(4.0 * facing, 1.0);

    vec2 slope = (here.rg - 0.502) * min(0.3 + 4.0 * facing, 1.0);
    slope = slope * (1.0 - 0.35 * closeness) + noise.rg * min(0.06 + 3.6 * (abs(slope.x) + abs(slope.y)), 1.0);
    float relief = land * dot(slope, sun_on_map) * (0.5 + 0.9 * sun_height);
    // Grey in the map is a mix of snow and rock, which part again from nearby.
    float grey = smoothstep(0.8, 0.95, map.b / (max(map.r, map.g) + 0.03)) * closeness;
    float snow = clamp(7.0 * (map.b - 0.36 + 0.6 * noise.b + 0.25 * slope.y), 0.0, 1.0);
    vec3 soil = mix(map, mix(min(map, vec3(0.25, 0.24, 0.19)), vec3(0.86, 0.88, 0.92), snow), 0.85 * grey);
    soil *= (1.6 - 0.72 * soil.g) * (1.0 + 0.55 * noise.b * (1.0 - soil.r));
    soil = mix(soil, vec3(0.47, 0.45, 0.42), 0.55 * here.a * here.a);
    vec3 sea = mix(mix(DEEP, map, max(0.3 - 0.2 * closeness - 12.0 * here.b, 0.0)), SHALLOW, 3.6 * here.b * here.b);
    vec3 ground = mix(sea, soil, land);

    float day = smoothstep(-0.10, 0.08, sun_height);
    vec3 daylight = mix(vec3(1.25, 0.8, 0.52), vec3(1.0), smoothstep(0.0, 0.2, sun_height));
    float low_sun = max(sun_height, 0.0);
    float sunned = max(sqrt(low_sun + 0.05) + relief * (2.0 - low_sun), 0.0);
    vec3 lit = ground * (vec3(0.25, 0.265, 0.31) + daylight * 0.8 * sunned);

    // Waves spread the Sun's image, most where the wind blows, and water mirrors more at a grazing angle.
    vec3 halfway = normalize(sun.xyz + to_camera);
    float calm = 1.0 + (1.3 - 0.5 * closeness) * noise.a + 0.45 * noise.b + 0.7 * noise.g;
    float spread = 1.0 + (1.0 - dot(normal, halfway)) * (150.0 - 75.0 * closeness);
    float grazing = 1.0 - dot(halfway, to_camera);
    float glint = calm * (0.7 + 0.3 * closeness + 7.0 * grazing * grazing) / (spread * spread);
    glint *= (1.0 - land) * min(16.0 * low_sun, 1.0) / (1.0 + glint);
    lit += daylight * mix(vec3(0.85, 0.98, 0.92), vec3(1.4, 1.2, 0.8), glint) * glint;

    vec3 moonlit = dot(map, vec3(0.3, 0.5, 0.2)) * vec3(0.12, 0.16, 0.25) + vec3(0.032, 0.044, 0.072);
    vec3 night = mix(vec3(0.01, 0.022, 0.055), moonlit * (1.0 + 0.55 * (slope.y - slope.x)), land);
    float lamps = detail.w * here.a * (1.0 + 2.0 * noise.b) * (1.0 - smoothstep(-0.10, 0.0, sun_height));
    night += lamps * max(land, detail.w * detail.w) * vec3(1.25, 0.72 + 0.2 * detail.w, 0.25 + 0.25 * detail.w);

    float cloud = 0.0;
#ifdef CLOUDS
    // A shadow is the cloud that lies towards the Sun. Where a cloud thins out that way, it faces the light.
    float puffiness = clamp(PUFFS_FADE_KM * nearness * min(4.0 * facing, 1.0) - 0.1, 0.0, 0.7);
    vec2 sunward = sun_on_map * 0.005 / (0.45 + low_sun);
    float cover = texture(cloudiness, uv).r - CLOUDS_FROM + 0.11 * noise.b;
    float depth = cover + puffiness * (texture(puffs, uv * PUFF_REPEATS).r - 0.5);
    float sunward_depth = cover + puffiness * (texture(puffs, uv * PUFF_REPEATS + sunward).r - 0.5);
    float firmness = 3.2 + 4.0 * puffiness;
    cloud = clamp(firmness * depth, 0.0, 1.0);
    cloud *= (2.0 - cloud) * 0.96 * cloud_opacity;
    lit *= 1.0 - 0.62 * cloud_opacity * puffiness * clamp(firmness * sunward_depth + 0.15, 0.0, 1.0);
    float modelled = clamp(0.8 + 0.4 * depth + (depth - sunward_depth) * (1.6 - 0.7 * low_sun), 0.4, 1.1);
    lit = mix(lit, vec3(0.27, 0.31, 0.4) + daylight * vec3(0.82, 0.78, 0.68) * sqrt(low_sun + 0.05) * modelled, cloud);
    night = mix(night, vec3(0.06, 0.075, 0.115), 0.4 * cloud);
#endif

    float haze = 1.0 - facing;
    haze *= haze;
    haze = 0.03 + 0.78 * haze * haze;
    vec3 seen = mix(night, lit, day) + shore * (1.0 - cloud) * mix(vec3(0.07, 0.11, 0.18), vec3(0.13, 0.15, 0.12), day);
    result = vec4(mix(seen, air_glow(sun_height), haze * (0.35 + 0.65 * day)), 1.0);  // the ring of air smooths the limb
}
