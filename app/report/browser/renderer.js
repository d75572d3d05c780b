// Draws lit triangles and plain lines on a canvas with WebGL 2.

/** @import { Camera, Vector } from "./camera.js" */

const POSITION = 0;
const LEVEL = 1;
/** The shares of a colour that a face shows in the shade, and gains when it faces the light. */
const AMBIENT = 0.56;
const DIFFUSE = 0.54;

const VERTEX_SHADER = `#version 300 es
layout(location = ${POSITION}) in vec3 position;
layout(location = ${LEVEL}) in float level;
uniform mat4 toClip;
uniform mat3 toView;
out vec3 viewPosition;
out float pointLevel;
void main() {
  viewPosition = position * toView;
  pointLevel = level;
  gl_Position = toClip * vec4(position, 1.0);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec3 viewPosition;
in float pointLevel;
uniform sampler2D palette;
uniform float opacity;
uniform bool lit;
uniform vec3 light;
out vec4 pixel;
void main() {
  int entry = clamp(int(pointLevel + 0.5), 0, textureSize(palette, 0).x - 1);
  vec3 colour = texelFetch(palette, ivec2(entry, 0), 0).rgb;
  if (lit) {
    // The normal of the side that is seen, so the order of a triangle's corners does not matter.
    vec3 normal = normalize(cross(normalize(dFdx(viewPosition)), normalize(dFdy(viewPosition))));
    float brightness = ${AMBIENT} + ${DIFFUSE} * max(dot(normal, normalize(light)), 0.0);
    colour *= pow(brightness, 1.0 / 2.2); // 2.2 is the gamma of sRGB
  }
  pixel = vec4(colour, opacity);
}`;

/**
 * @typedef {object} MeshOptions
 * @property {"triangles" | "lines"} kind
 * @property {Float32Array} points x, y and z of one point after another.
 * @property {Uint32Array} indices Three points for each triangle, or two for each line.
 * @property {string} colour As "#rrggbb".
 * @property {number} [opacity]
 */

/** Triangles or lines in the memory of the graphics card. `Renderer.mesh` makes one. */
export class Mesh {
  #gl;
  #count;
  #vertexArray;
  #buffers;
  #palette;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {MeshOptions} options
   */
  constructor(gl, { kind, points, indices, colour, opacity = 1 }) {
    this.kind = kind;
    this.points = points;
    this.opacity = opacity;
    this.#gl = gl;
    this.#count = indices.length;
    this.#vertexArray = gl.createVertexArray();
    this.#buffers = { points: gl.createBuffer(), levels: gl.createBuffer(), indices: gl.createBuffer() };
    this.#palette = gl.createTexture();
    gl.bindVertexArray(this.#vertexArray);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#buffers.indices);
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
    this.move(points);
    const channels = Uint8Array.from([1, 3, 5], (start) => parseInt(colour.slice(start, start + 2), 16));
    this.paint(new Uint8Array(points.length / 3), channels);
  }

  /**
   * Gives the points new positions.
   * @param {Float32Array} points
   */
  move(points) {
    this.points = points;
    this.#upload(POSITION, this.#buffers.points, points, 3);
  }

  /**
   * Colours the mesh by a level at each point. The level is interpolated between points, not the colour.
   * @param {Uint8Array} levels
   * @param {Uint8Array} palette Red, green and blue of one level after another.
   */
  paint(levels, palette) {
    const gl = this.#gl;
    this.#upload(LEVEL, this.#buffers.levels, new Float32Array(levels), 1);
    gl.bindTexture(gl.TEXTURE_2D, this.#palette);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGB8, palette.length / 3, 1, 0, gl.RGB, gl.UNSIGNED_BYTE, palette);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  }

  /**
   * @param {number} attribute
   * @param {WebGLBuffer} buffer
   * @param {Float32Array} values
   * @param {number} size The number of values for each point.
   */
  #upload(attribute, buffer, values, size) {
    const gl = this.#gl;
    gl.bindVertexArray(this.#vertexArray);
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, values, gl.DYNAMIC_DRAW);
    gl.enableVertexAttribArray(attribute);
    gl.vertexAttribPointer(attribute, size, gl.FLOAT, false, 0, 0);
  }

  /** For the renderer, once it has set the camera and the light. */
  draw() {
    const gl = this.#gl;
    gl.bindVertexArray(this.#vertexArray);
    gl.bindTexture(gl.TEXTURE_2D, this.#palette);
    gl.drawElements(this.kind === "lines" ? gl.LINES : gl.TRIANGLES, this.#count, gl.UNSIGNED_INT, 0);
  }

  /** Frees its memory on the graphics card. */
  dispose() {
    this.#gl.deleteVertexArray(this.#vertexArray);
    this.#gl.deleteTexture(this.#palette);
    for (const buffer of Object.values(this.#buffers)) this.#gl.deleteBuffer(buffer);
  }
}

/**
 * The linked shaders, or null if the graphics driver rejects them.
 * @param {WebGL2RenderingContext} gl
 */
function compile(gl) {
  const program = gl.createProgram();
  for (const type of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER]) {
    const shader = gl.createShader(type);
    if (!shader) return null;
    gl.shaderSource(shader, type === gl.VERTEX_SHADER ? VERTEX_SHADER : FRAGMENT_SHADER);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (gl.getProgramParameter(program, gl.LINK_STATUS)) return program;
  console.error(`The shaders of the 3D view do not compile: ${gl.getProgramInfoLog(program)}`);
  return null;
}

export class Renderer {
  #gl;
  #uniforms;

  /**
   * A renderer on the canvas, or null where WebGL 2 does not work.
   * @param {HTMLCanvasElement} canvas
   * @param {Vector} light The direction to the light: right, up and toward the viewer.
   */
  static open(canvas, light) {
    // The drawing buffer is kept, or the canvas would print blank.
    const gl = canvas.getContext("webgl2", { antialias: true, alpha: false, preserveDrawingBuffer: true });
    const program = gl && compile(gl);
    return program && new Renderer(gl, program, light);
  }

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {WebGLProgram} program
   * @param {Vector} light
   */
  constructor(gl, program, light) {
    const at = (/** @type {string} */ name) => gl.getUniformLocation(program, name);
    this.#gl = gl;
    this.#uniforms = { toClip: at("toClip"), toView: at("toView"), opacity: at("opacity"), lit: at("lit") };
    gl.useProgram(program);
    gl.uniform3fv(at("light"), light);
    gl.clearColor(1, 1, 1, 1);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    gl.enable(gl.BLEND);
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE);
    gl.polygonOffset(1, 1);
  }

  /** @param {MeshOptions} options */
  mesh(options) {
    return new Mesh(this.#gl, options);
  }

  /**
   * Draws the opaque triangles, then the other meshes in the order given, at the size of the canvas.
   * @param {Mesh[]} meshes
   * @param {Camera} camera
   */
  draw(meshes, camera) {
    const [gl, uniforms] = [this.#gl, this.#uniforms];
    const opaque = (/** @type {Mesh} */ mesh) => mesh.kind === "triangles" && mesh.opacity === 1;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix4fv(uniforms.toClip, false, camera.matrix());
    gl.uniformMatrix3fv(uniforms.toView, false, camera.axes().flat());
    for (const mesh of [...meshes.filter(opaque), ...meshes.filter((mesh) => !opaque(mesh))]) {
      // Triangles are set back a little, so that the lines on them show. Some drivers would move lines too.
      if (mesh.kind === "triangles") gl.enable(gl.POLYGON_OFFSET_FILL);
      else gl.disable(gl.POLYGON_OFFSET_FILL);
      gl.depthMask(opaque(mesh));
      gl.uniform1f(uniforms.opacity, mesh.opacity);
      gl.uniform1i(uniforms.lit, Number(mesh.kind === "triangles"));
      mesh.draw();
    }
  }
}
