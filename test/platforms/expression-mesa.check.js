// Users' expressions on Mesa's OpenGL ES driver, whose compiler rearranges arithmetic that SwiftShader leaves alone.
import { startDawn } from "../../src/gpu/dawn-node.js";
import { expressionShaderSuite } from "../problem/expression/shader-suite.js";

const gpu = await startDawn("opengles");
let device;

expressionShaderSuite(() => {
  device ??= gpu.requestAdapter({ featureLevel: "compatibility" }).then((adapter) => adapter.requestDevice());
  return device;
});
