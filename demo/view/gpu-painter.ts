// Draws a simulation from its buffer: one pass resamples the section, one colours it. Nothing is read back.

import type { Simulation } from "trisweep";
import curveSource from "../shaders/curve.wgsl?raw";
import pictureSource from "../shaders/picture.wgsl?raw";
import resampleSource from "../shaders/resample.wgsl?raw";
import surfaceSource from "../shaders/surface.wgsl?raw";
import { baselineOf, CURVE, coarsened, type Painter, type Surface, samplingKey } from "./painter.js";
import { paletteOf, type Scale } from "./scale.js";
import { extentOf, type Form, repeats, type Section, TILT } from "./section.js";
import { sectionTaps } from "./taps.js";

const QUANTITIES = ["phase", "real", "imaginary", "intensity"];
const SURFACES = ["map", "disc", "globe"];
const SOFTWARE_PIXELS = 400_000;
const OVER: GPUBlendComponent = { srcFactor: "one", dstFactor: "one-minus-src-alpha" };

/** What outlives a simulation, so that an edit compiles nothing again. */
class Studio {
  readonly canvas = new OffscreenCanvas(1, 1);
  readonly context = this.canvas.getContext("webgpu") as GPUCanvasContext;
  readonly format = navigator.gpu.getPreferredCanvasFormat();
  readonly resample: Promise<GPUComputePipeline>;
  readonly layout: GPUBindGroupLayout;
  private readonly pipelines = new Map<string, Promise<GPURenderPipeline[]>>();

  constructor(private readonly device: GPUDevice) {
    this.context.configure({ device, format: this.format, alphaMode: "premultiplied" });
    const module = device.createShaderModule({ label: "resample", code: resampleSource });
    this.resample = device.createComputePipelineAsync({ label: "resample", layout: "auto", compute: { module } });
    const visibility = GPUShaderStage.VERTEX | GPUShaderStage.FRAGMENT;
    const kinds = [{ buffer: {} }, { texture: {} }, { texture: {} }, { sampler: {} }];
    const entries = kinds.map((kind, binding) => ({ binding, visibility, ...kind }));
    this.layout = device.createBindGroupLayout({ label: "picture", entries });
  }

  /** A surface's one pipeline, or a curve's two: its area and its line. */
  pipelinesFor(form: Form, phase: boolean): Promise<GPURenderPipeline[]> {
    const label = `${form}${phase ? " with phase" : ""}`;
    const known = this.pipelines.get(label);
    if (known) return known;
    const { device, format } = this;
    const curve = form === "curve";
    const module = device.createShaderModule({ label, code: pictureSource + (curve ? curveSource : surfaceSource) });
    const constants = { PHASE: Number(phase), ...(!curve && { FORM: SURFACES.indexOf(form) }) };
    const targets = [{ format, ...(curve && { blend: { color: OVER, alpha: OVER } }) }];
    const create = (vertex: string, fragment: string): Promise<GPURenderPipeline> =>
      device.createRenderPipelineAsync({
        label,
        layout: device.createPipelineLayout({ bindGroupLayouts: [this.layout] }),
        vertex: { module, entryPoint: vertex, constants },
        fragment: { module, entryPoint: fragment, constants, targets },
        primitive: { topology: "triangle-strip" },
      });
    const made = Promise.all(
      curve ? [create("area_corner", "area_shade"), create("line_corner", "line_shade")] : [create("cover", "shade")],
    );
    this.pipelines.set(label, made);
    return made;
  }
}

const studios = new WeakMap<GPUDevice, Studio>();

/** The `Sampling` of resample.wgsl. Of a df64 number only the high word is drawn. */
function samplingWords({ complex, precision }: Simulation, section: Section, { low, high }: Scale): ArrayBuffer {
  const { quantity, cut, depth } = section;
  const words = precision === "df64" ? 2 : 1;
  const bytes = new ArrayBuffer(32);
  new Uint32Array(bytes).set([depth * cut.stride, complex ? 2 * words : words, complex ? words : 0]);
  new Uint32Array(bytes)[3] = QUANTITIES.indexOf(quantity);
  const signed = [(low + high) / 2, 2 / (high - low)];
  const [centre, gain] = quantity === "phase" ? [0, 1 / high] : quantity === "intensity" ? [0, high ** -0.5] : signed;
  new Float32Array(bytes).set([centre, gain], 4);
  return bytes;
}

/** The `Picture` of picture.wgsl. */
function pictureWords(section: Section, scale: Scale, surface: Surface): Float32Array<ArrayBuffer> {
  return Float32Array.of(
    ...[section.across, section.up].flatMap((span) => [span.start, extentOf(span), Number(repeats(span)), 0]),
    ...[...surface.ink.map((channel) => channel / 255), CURVE.opacity],
    ...[surface.width, surface.height, section.spin, TILT],
    ...[(CURVE.width * surface.density) / 2, 2 * baselineOf(scale) - 1, 0, 0],
  );
}

export function createGpuPainter(simulation: Simulation, device: GPUDevice): Painter {
  const studio = studios.get(device) ?? new Studio(device);
  studios.set(device, studio);
  const software = device.adapterInfo?.isFallbackAdapter;
  const field = simulation.buffer as GPUBuffer;
  const uniform = (label: string, size: number): GPUBuffer =>
    device.createBuffer({ label, size, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
  const [sampling, picture] = [uniform("sampling", 32), uniform("picture", 80)];
  const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  const palette = device.createTexture({ label: "palette", size: [256], format: "rgba8unorm", usage });
  const sampler = device.createSampler({ magFilter: "linear", minFilter: "linear" });
  let paletteMap: Scale["map"] | undefined;
  let bound: { key: string; taps: GPUBuffer; samples: GPUTexture; groups: GPUBindGroup[] } | undefined;

  const unbind = (): void => {
    bound?.taps.destroy();
    bound?.samples.destroy();
  };

  function bind(section: Section, resample: GPUComputePipeline): NonNullable<typeof bound> {
    unbind();
    const tables = sectionTaps(section, software ? 2 : 4);
    const size = tables.map(({ count }) => count);
    const words = new Uint32Array(8 * (size[0] + size[1]));
    tables.forEach(({ count, offsets, weights }, axis) => {
      for (let sample = 0; sample < count; sample++) {
        const at = 8 * (axis * size[0] + sample);
        words.set(offsets.subarray(4 * sample, 4 * sample + 4), at);
        words.set(new Uint32Array(weights.buffer, 16 * sample, 4), at + 4);
      }
    });
    const storage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST;
    const taps = device.createBuffer({ label: "taps", size: words.byteLength, usage: storage });
    device.queue.writeBuffer(taps, 0, words);
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.STORAGE_BINDING;
    const samples = device.createTexture({ label: "samples", size, format: "rgba16float", usage });
    const group = (layout: GPUBindGroupLayout, resources: GPUBindingResource[]): GPUBindGroup =>
      device.createBindGroup({ layout, entries: resources.map((resource, binding) => ({ binding, resource })) });
    const buffers = [sampling, field, taps].map((buffer) => ({ buffer }));
    const groups = [
      group(resample.getBindGroupLayout(0), [...buffers, samples.createView()]),
      group(studio.layout, [{ buffer: picture }, samples.createView(), palette.createView(), sampler]),
    ];
    return { key: samplingKey(section), taps, samples, groups };
  }

  return {
    async draw(section, scale, asked) {
      const { form, quantity } = section;
      const surface = software && form !== "curve" ? coarsened(asked, SOFTWARE_PIXELS) : asked;
      const [resample, [fill, line]] = await Promise.all([
        studio.resample,
        studio.pipelinesFor(form, quantity === "phase"),
      ]);
      if (bound?.key !== samplingKey(section)) bound = bind(section, resample);
      const { canvas, context } = studio;
      const { samples, groups } = bound;
      if (canvas.width !== surface.width) canvas.width = surface.width;
      if (canvas.height !== surface.height) canvas.height = surface.height;
      if (paletteMap !== scale.map) device.queue.writeTexture({ texture: palette }, paletteOf(scale.map), {}, [256]);
      paletteMap = scale.map;
      device.queue.writeBuffer(sampling, 0, samplingWords(simulation, section, scale));
      device.queue.writeBuffer(picture, 0, pictureWords(section, scale, surface));

      const encoder = device.createCommandEncoder({ label: "picture" });
      const compute = encoder.beginComputePass();
      compute.setPipeline(resample);
      compute.setBindGroup(0, groups[0]);
      compute.dispatchWorkgroups(Math.ceil(samples.width / 64), samples.height);
      compute.end();
      const view = context.getCurrentTexture().createView();
      const render = encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: "clear", storeOp: "store" }] });
      render.setBindGroup(0, groups[1]);
      render.setPipeline(fill);
      render.draw(line ? 2 * samples.width : 4);
      if (line) {
        render.setPipeline(line);
        render.draw(4, samples.width - 1);
      }
      render.end();
      device.queue.submit([encoder.finish()]);
      // The bitmap stays on the GPU. Waiting keeps a slow adapter's queue one frame long.
      const bitmap = canvas.transferToImageBitmap();
      await device.queue.onSubmittedWorkDone();
      return bitmap;
    },
    dispose() {
      unbind();
      for (const resource of [sampling, picture, palette]) resource.destroy();
    },
  };
}
