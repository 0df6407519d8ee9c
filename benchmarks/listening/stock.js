// sherpa-onnx as its examples use it, on the published weights: its own detector cuts the speech, and its recogniser
// hears each piece. It is handed audio that is already decoded. Prints the words and the processor time, as JSON.
import { readFileSync, writeFileSync } from 'node:fs';
import sherpa from 'sherpa-onnx-node';
import { MOONSHINE, vocabulary } from '../../scripts/speech/build.js';

const [file] = process.argv.slice(2);
const bytesOf = (piece) =>
  /^<0x\w\w>$/.test(piece) ? Buffer.from(piece.slice(3, 5), 'hex') : Buffer.from(piece.replaceAll('▁', ' '));
const tokens = `${file}.tokens.txt`;
writeFileSync(tokens, (await vocabulary()).map((piece, id) => `${bytesOf(piece).toString('base64')} ${id}\n`).join(''));
const samples = new Float32Array(readFileSync(file).buffer);

const started = process.cpuUsage();
const moonshine = {
  encoder: `${MOONSHINE}/encoder_model.onnx`,
  mergedDecoder: `${MOONSHINE}/decoder_model_merged.onnx`,
};
const recogniser = new sherpa.OfflineRecognizer({ modelConfig: { moonshine, tokens, numThreads: 1 } });
const sileroVad = { model: 'dist/speech/silero-vad.onnx', threshold: 0.5, minSilenceDuration: 0.5, windowSize: 512 };
const detector = new sherpa.Vad({ sileroVad, sampleRate: 16_000, numThreads: 1 }, 60);
const texts = [];
function hearWaiting() {
  for (; !detector.isEmpty(); detector.pop()) {
    const stream = recogniser.createStream();
    stream.acceptWaveform({ samples: detector.front().samples, sampleRate: 16_000 });
    recogniser.decode(stream);
    texts.push(recogniser.getResult(stream).text);
  }
}
for (let at = 0; at < samples.length; at += 512) {
  detector.acceptWaveform(samples.subarray(at, at + 512));
  hearWaiting();
}
detector.flush();
hearWaiting();
const { user, system } = process.cpuUsage(started);
console.log(JSON.stringify({ text: texts.join(' '), cpuSeconds: (user + system) / 1e6 }));
