flat in vec4 colour;
flat in vec3 disc;
out vec4 result;

void main() {
    float out_px = distance(gl_FragCoord.xy, disc.xy);
    float core = 1.0 - smoothstep(0.45 * disc.z - 0.3, disc.z + 0.6, out_px);
    float halo = max(1.0 - out_px / (3.0 * disc.z), 0.0);
    halo = 0.42 * halo * halo * smoothstep(1.6, 3.0, disc.z / viewport.z);
    result = vec4(mix(colour.rgb, vec3(1.0), 0.45 * core), colour.a * min(core + halo, 1.0));
}
