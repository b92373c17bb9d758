// Put in front of every shader. Lengths are km, in TEME axes; the camera stands at the scene's origin.
uniform vec4 viewport;  // width, height, pixels for one unit of the interface, and its share of the window's
uniform vec4 sun;       // its direction
uniform vec4 eye;       // the camera, from the Earth's centre
uniform vec4 zenith;    // the site's, and in w how much the camera is on the ground

const float EARTH_KM = 6378.137;

float sunlight(vec3 from_camera) {
    vec3 place = from_camera + eye.xyz;
    float off_axis = length(place - sun.xyz * min(dot(place, sun.xyz), 0.0));
    return clamp(0.5 + (off_axis - EARTH_KM) / 70.0, 0.0, 1.0);
}

// The colour of lit air, from blue by day through amber at the terminator to nothing.
vec3 air_glow(float sun_height) {
    vec3 colour = mix(vec3(0.95, 0.48, 0.24), vec3(0.36, 0.60, 1.0), smoothstep(-0.10, 0.14, sun_height));
    return colour * smoothstep(-0.24, 0.16, sun_height) + vec3(0.015, 0.035, 0.08);
}
