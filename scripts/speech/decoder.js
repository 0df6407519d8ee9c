// Rewrites Moonshine's decoder so that it runs faster and tells how sure it is. The weights stay as they are.
import proto from 'onnx-proto';

const { ModelProto, TensorProto, AttributeProto } = proto.onnx;
const { FLOAT, INT64, UINT8 } = TensorProto.DataType;

const EMBEDDINGS = 'model.decoder.embed_tokens.weight_merged_0';
const END_TOKEN = 2;

const int = (name, i) => ({ name, i, type: AttributeProto.AttributeType.INT });
const node = (opType, input, output, ...attribute) => ({ opType, input, output: [output].flat(), attribute });
const floats = (name, dims, floatData) => ({ name, dims, floatData, dataType: FLOAT });
const integers = (name, dims, int64Data) => ({ name, dims, int64Data, dataType: INT64 });

function transposed({ dims, rawData }, name) {
  const [rows, columns] = dims.map(Number);
  const bytes = Buffer.alloc(rawData.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) bytes[column * rows + row] = rawData[row * columns + column];
  }
  return { name, dims: [columns, rows], rawData: bytes, dataType: UINT8 };
}

/** Makes a branch of the decoder give its state, where it gave scores. */
function endAtState(branch) {
  const scoring = branch.node.find(({ output }) => output[0] === 'logits');
  const widening = branch.node.find(({ output }) => output[0] === scoring.input[1]);
  const turning = branch.node.find(({ output }) => output[0] === widening.input[0]);
  branch.node = branch.node.filter((each) => ![scoring, widening, turning].includes(each));
  branch.output[0] = { name: scoring.input[0], type: { tensorType: { elemType: FLOAT } } };
  branch.valueInfo = [];
}

/** As published, attention scales every stored key again for each token. Scaling the one query gives the same. */
function scaleOnlyQueries(branch) {
  const makerOf = (name) => branch.node.find(({ output }) => output.includes(name));
  for (const product of branch.node.filter(({ opType }) => opType === 'MatMul')) {
    const [query, keys] = product.input.map(makerOf);
    const roots = [query, keys].map((each) => each?.opType === 'Mul' && makerOf(each.input[1]));
    if (!roots.every((root) => root?.opType === 'Sqrt')) continue;
    query.input[1] = roots[0].input[0];
    product.input[1] = keys.input[0];
    branch.node = branch.node.filter((each) => ![keys, ...roots].includes(each));
  }
}

/** It is only ever given one token of one piece. Saying so lets the runtime work out most shapes once. */
function fixShapes(graph) {
  for (const { type } of graph.input) {
    const { shape } = type.tensorType;
    shape.dim = shape.dim.map((dim) => (dim.dimParam === 'decoder_sequence_length' ? { dimValue: 1 } : dim));
  }
  for (const { name, type } of graph.input)
    if (!name.startsWith('past')) type.tensorType.shape.dim[0] = { dimValue: 1 };
}

/** As published, the decoder turns and widens 9 MB of weights for every token. This multiplies them as they are. */
const scoring = () => [
  node('DynamicQuantizeLinear', ['state'], ['state_bytes', 'state_scale', 'state_zero']),
  node('MatMulInteger', ['state_bytes', 'scoring_weights', 'state_zero', `${EMBEDDINGS}_zero_point`], 'whole_scores'),
  node('Cast', ['whole_scores'], 'unscaled_scores', int('to', FLOAT)),
  node('Mul', ['state_scale', `${EMBEDDINGS}_scale`], 'score_scale'),
  node('Mul', ['unscaled_scores', 'score_scale'], 'scores'),
];

/**
 * sherpa-onnx tells which token won, and not how likely it was. So the vocabulary is repeated once for each level of
 * doubt, and the winner is marked in the copy for its level. The end token stays in the first, where it is looked for.
 */
const marking = () => [
  node('ArgMax', ['scores'], 'token', int('axis', -1)),
  node('LogSoftmax', ['scores'], 'log_probabilities', int('axis', -1)),
  node('GatherElements', ['log_probabilities', 'token'], 'log_probability', int('axis', -1)),
  node('Abs', ['log_probability'], 'surprise'),
  node('Sqrt', ['surprise'], 'doubt'),
  node('Mul', ['doubt', 'levels_per_unit'], 'exact_level'),
  node('Round', ['exact_level'], 'round_level'),
  node('Min', ['round_level', 'last_level'], 'bounded_level'),
  node('Cast', ['bounded_level'], 'level', int('to', INT64)),
  node('Mul', ['level', 'vocabulary_size'], 'copy_start'),
  node('Add', ['copy_start', 'token'], 'marked_token'),
  node('Equal', ['token', 'end_token'], 'is_end'),
  node('Where', ['is_end', 'token', 'marked_token'], 'winner'),
  node('ConstantOfShape', ['all_copies'], 'zeros'),
  node('ScatterElements', ['zeros', 'winner', 'mark'], 'logits', int('axis', -1)),
];

/** Returns the new decoder's bytes, and the size of one copy of its vocabulary. */
export function rewriteDecoder(bytes, { levels, levelsPerUnit }) {
  const model = ModelProto.decode(bytes);
  const { graph } = model;
  const [choice] = graph.node;
  const embeddings = graph.initializer.find(({ name }) => name === `${EMBEDDINGS}_quantized`);
  const size = Number(embeddings.dims[0]);
  for (const { g: branch } of choice.attribute) {
    endAtState(branch);
    scaleOnlyQueries(branch);
    for (const each of branch.node) each.input = each.input.map((name) => (name === 'input_ids' ? 'last_token' : name));
  }
  fixShapes(graph);
  choice.output[0] = 'state';
  graph.node = [node('Mod', ['input_ids', 'vocabulary_size'], 'last_token'), choice, ...scoring(), ...marking()];
  graph.output[0].type.tensorType.shape.dim = [1, 1, size * levels].map((dimValue) => ({ dimValue }));
  graph.initializer.push(
    transposed(embeddings, 'scoring_weights'),
    integers('vocabulary_size', [], [size]),
    integers('end_token', [], [END_TOKEN]),
    integers('all_copies', [3], [1, 1, size * levels]),
    floats('levels_per_unit', [], [levelsPerUnit]),
    floats('last_level', [], [levels - 1]),
    floats('mark', [1, 1, 1], [1]),
  );
  return { bytes: ModelProto.encode(model).finish(), size };
}
